using Embers.Testing;
using Embers.Text;

namespace Embers.Actors.Tests;

public sealed class HoconTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.x = ${?SET}", "7")]
    [InlineData("a.x = ${?UNSET}", null)]
    [InlineData("a.x = 1\na { x = ${?UNSET} }", "1")]
    [InlineData("a.x = 1\na.x = ${?SET}", "7")]
    [InlineData("a { x = ${a.y} s // later\n y : 2 }", "2 s")]
    [InlineData("a.x = 1\na.x = ${a.x}\"0 \\\"é\\\\\"${?UNSET}", "10 \"é\\")]
    [InlineData("b { x = 3, y = 4 }\na = ${b} { y = 5 }\na.x = ${a.y}", "5")]
    [InlineData("b.x = 3\na = ${b}\na.y = ${a.x}", "3")]
    [InlineData("{ \"a\" : { \"x\" : \"\"\"one\ntwo\"\"\" } }", "one\ntwo")]
    [InlineData("a : { b : { x : 1 } }\na : ${a.b}\na : { b : 2 }", "1")]
    [InlineData("two words = 8\na.x = ${two words}", "8")]
    [InlineData("a { include \"more/inner\" }", "7 beside")]
    public void A_setting_has_this_value(string hocon, string? value)
    {
        _folder.Write("more/inner.conf", "include required(file(\"last.conf\"))\nx = ${SET} ${word}");
        _folder.Write("more/last.conf", "word = beside");

        Assert.Equal(value, Read(hocon).ToConfig().GetString("a.x", null));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_list_can_be_added_to_and_the_result_reads_as_itself()
    {
        var document = Read("a { x = [1] }\na { x += two }\na.x = ${a.x} [\"\", 4]\nb {}\nc = []");

        Assert.Equal(["1", "two", "", "4"], document.ToConfig().GetStringList("a.x"));
        Assert.Equal(document.Text, Read(document.Text).Text);
    }

    [Theory]
    [InlineData("\na = ${UNSET}", @"conf:2: .*\$\{UNSET\} is neither")]
    [InlineData("\na = ${b}\nb = ${a}", @"conf:3: .*cycle: \$\{b\} -> \$\{a\}")]
    [InlineData("\na { b = ${a} }", "conf:2: .*cycle")]
    [InlineData("\ninclude \"embers.conf\"", "conf:2: .*includes form a cycle")]
    [InlineData("\ninclude required(\"none\")", "conf:2: there is no file")]
    [InlineData("\ninclude url(\"x\")", "conf:2: .*only files")]
    [InlineData("\na = http://host", "conf:2: .*quotes")]
    [InlineData("\na = 1 }", "conf:2: .*closes nothing")]
    [InlineData("\na = [1\n", "conf:2: .*never closed")]
    [InlineData("\na =\nb = 1", "conf:2: .*missing")]
    public void An_error_gives_its_line_and_its_cause(string hocon, string error) =>
        Assert.Matches(error, Assert.Throws<EmbersException>(() => Read(hocon)).Message);

    [Theory]
    [InlineData("x", "${k#}${k#}")]
    [InlineData("[x]", "[${k#}, ${k#}]")]
    [InlineData("[x]", "${k#} ${k#}")]
    [InlineData("{}", "{ a = ${k#}, b = ${k#} }")]
    public void Substitutions_that_double_again_and_again_are_refused(string first, string next)
    {
        var lines = Enumerable.Range(0, 60).Select(i => $"k{i + 1} = {next.Replace("#", $"{i}")}");

        Assert.Contains(
            "expand too far", Assert.Throws<EmbersException>(() => Read($"k0 = {first}\n{string.Join('\n', lines)}")).Message);
    }

    [Fact]
    public void Includes_that_double_again_and_again_are_refused_and_a_missing_one_is_named()
    {
        foreach (var i in Enumerable.Range(0, 30))
        {
            _folder.Write($"{i}.conf", $"include \"{i + 1}\"\ninclude \"{i + 1}\"");
        }

        Assert.Contains("includes more than", Assert.Throws<EmbersException>(() => Read("include \"0\"")).Message);
        Assert.Contains("29.conf:1: there is no file", _warnings[0]);
    }

    private HoconDocument Read(string hocon) =>
        HoconDocument.Read([(hocon, _folder.Write("embers.conf", hocon))], name => name == "SET" ? "7" : null, _warnings.Add);
}
