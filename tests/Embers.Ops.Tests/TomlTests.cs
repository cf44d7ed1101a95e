namespace Embers.Ops.Tests;

public sealed class TomlTests
{
    public static TheoryData<string, string> Broken => new()
    {
        { "a = 1\nb = \"cut off\\", "x.toml:2: This is not valid TOML" },
        { "a = \\", "x.toml:1: This is not valid TOML" },
        { "a = \"\\uD800\"", "x.toml:1: This is not valid TOML" },
        { "a = " + new string('[', 100), "maximum depth" },
    };

    [Theory]
    [MemberData(nameof(Broken))]
    public void A_file_that_breaks_the_parser_is_refused_by_name(string toml, string expected) =>
        Assert.Contains(expected, Assert.Throws<ProblemException>(() => TomlSettings.Parse(toml, "x.toml")).Message);
}
