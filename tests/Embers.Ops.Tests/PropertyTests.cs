using System.Text;

namespace Embers.Ops.Tests;

public sealed class PropertyTests
{
    [Fact]
    public void With_no_rules_any_log_comes_out_as_it_went_in()
    {
        var rules = LogRules.Load([], _ => { });
        var texts = Texts(
            "\n", "\r\n", "\r", "[", "]", "/", ": ", " ", "\tat x", "[12:00:01] ", "[10Jan2025 08:26:22.001] ", "[main/INFO]",
            " [a.b/]: ", " (mod) ", "\u00E9", "\0");
        foreach (var bytes in texts.Select(Encoding.Latin1.GetBytes))
        {
            using var output = new MemoryStream();
            LogFiles.Filter(new MemoryStream(bytes), output, rules);
            Assert.Equal(bytes, output.ToArray());
        }
    }

    [Fact]
    public void A_descriptor_is_refused_or_has_one_form()
    {
        var forms = Texts("(", "(", ")", ")V", "I", "[", "Ljava/lang/String;", "L", ";", ",", "int", " ", "[]", "&")
            .Select(Descriptors.Normalize)
            .OfType<string>()
            .ToList();

        Assert.NotEmpty(forms);
        Assert.Equal(forms, forms.Select(Descriptors.Normalize));
    }

    private static IEnumerable<string> Texts(params string[] pieces)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 5000).Select(_ => string.Concat(random.GetItems(pieces, random.Next(10))));
    }
}
