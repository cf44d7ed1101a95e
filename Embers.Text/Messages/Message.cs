namespace Embers.Text;

/// <summary>What a player should read.</summary>
public sealed class Message
{
    /// <summary>The text without its styles.</summary>
    public required string PlainText { get; init; }
}
