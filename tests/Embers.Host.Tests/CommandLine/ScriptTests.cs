using Embers.Text;

namespace Embers.Host.Tests;

public sealed class ScriptTests
{
    [Theory]
    [InlineData("\\\n\nsend a 5 x")]
    [InlineData(" \\\n\\\n \nsend a 5 x")]
    [InlineData("\\\n# a note\nsend a 5 x")]
    [InlineData("# a note \\\nsend a 5 x")]
    [InlineData("\\\nsend a \\\n  5 x\n\\\n")]
    public void Lines_that_join_up_to_a_blank_or_a_comment_are_passed_over(string text)
    {
        var script = Parse(text, isFunction: false);

        Assert.Empty(script.Errors);
        Assert.Single(script.Steps);
    }

    [Fact]
    public void Any_text_gives_steps_or_errors_on_its_own_lines()
    {
        string[] pieces =
        [
            "\n", "\n", "\\\n", " ", "\\", "#", "/", "$", "$(x)", "\"", "[", "]", "{", "|", "&", "=", "eta ", "execute as ",
            "run ", "send a 5 ", "queue @s c ", "\"<dur:5>x\"", "wait ", "close ", "@a", "@p[name=", "--id ", "--arg ", "5",
        ];
        var random = new Random(1);
        var steps = 0;
        var errors = 0;
        for (var round = 0; round < 20_000; round++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(12)));
            var script = Parse(text, isFunction: round % 2 == 0);
            Assert.All(script.Errors, error => Assert.InRange(error.Line, 1, text.Count(each => each == '\n') + 1));
            steps = steps + script.Steps.Length;
            errors = errors + script.Errors.Length;
        }

        Assert.True(steps > 100 && errors > 100, $"{steps} steps and {errors} errors prove nothing.");
    }

    private static Script Parse(string text, bool isFunction) =>
        new ScriptParser(isFunction, "alice", MarkupOptions.Default, [("x", "1")]).Parse(text);
}
