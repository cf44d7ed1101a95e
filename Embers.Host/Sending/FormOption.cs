namespace Embers.Host;

/// <summary>An option of a <see cref="CommandForm"/>, on the command line and in scripts.</summary>
/// <param name="Name">Its name, with the dashes.</param>
/// <param name="Value">What help calls its value; null for a switch.</param>
/// <param name="Help">What it does.</param>
internal sealed record FormOption(string Name, string? Value, string Help)
{
    public static readonly FormOption Id = new("--id", "ID", "The message's id. One showing under it is replaced.");

    public static readonly FormOption Arg = new("--arg", "K=V", "Puts V where the markup says {K}. V is never read as markup.");

    public static readonly FormOption LastId = new("--last-id", "ID", "The id of the last message, to answer it or wait for it.");

    public static readonly FormOption Mode = new("--mode", "MODE", "append, replace or interrupt. [default: append]");

    public static readonly FormOption WhileWatched =
        new("--while-watched", null, "Run the steps only while the player has a viewer that is ready.");

    public static readonly FormOption NotBefore =
        new("--not-before", "WHEN", "Start no earlier than this: an instant, or a span from now such as 10m.");

    public static readonly FormOption NotAfter = new("--not-after", "WHEN", "Drop the steps if they have not started by this.");

    public static readonly FormOption Label = new("--label", "LABEL", "A name to count the messages by, and to take them back by.");

    public static readonly FormOption Once =
        new("--once", null, "Send nothing if this question has been sent under its id, unless that was closed.");

    public static readonly FormOption Checkpoint = new("--checkpoint", "TEXT", "Store this as the channel's checkpoint.");

    public static readonly FormOption Opening = new("--opening", "NUMBER", "The opening that the player saw.");

    public static readonly FormOption Text = new("--text", "TEXT", "What the player typed, for a message with an input field.");

    public static readonly FormOption[] OfQueue = [Arg, LastId, Mode, WhileWatched, NotBefore, NotAfter, Label, Once, Checkpoint];
}
