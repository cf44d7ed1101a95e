namespace Embers.Text.Tests;

public class QueueDefinitionTests
{
    [Theory]
    [InlineData("\"<dur:40>A\" & \"B\" | \"C\"", "<dur:40>A+B/C")]
    [InlineData("  \"A\"&\"B\"|\"C\"  ", "A+B/C")]
    [InlineData("one & only | \"message\"", "one & only | \"message\"")]
    [InlineData("\"a \\\"b\\\" & c | d\\ne\"", "a \"b\" & c | d\ne")]
    [InlineData("\"ends \\\\\" | \"\\<b>\"", "ends \\\\/\\<b>")]
    public void A_definition_gives_its_steps(string definition, string steps) =>
        Assert.Equal(steps, string.Join('/', QueueDefinition.Parse(definition).Select(step => string.Join('+', step))));

    [Theory]
    [InlineData(" ", "is empty")]
    [InlineData("\"A\" | \"B", "character 7: this quote is never closed")]
    [InlineData("\"A\" \"B\"", "character 5: expected & or |")]
    [InlineData("\"A\" |", "character 6: expected a message")]
    [InlineData("\"A\" & B", "character 7: expected a message")]
    public void A_malformed_one_names_the_place(string definition, string error) =>
        Assert.Contains(error, Assert.Throws<EmbersException>(() => QueueDefinition.Parse(definition)).Message);
}
