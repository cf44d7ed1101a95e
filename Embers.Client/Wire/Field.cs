namespace Embers.Actors;

/// <summary>A field of a command's JSON. Its declaration gives its name on the wire, its schema and its errors.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">What its schema is made from.</param>
/// <param name="Help">What the OpenAPI document says of it.</param>
internal sealed record Field(string Name, Type Type, string Help)
{
    public static readonly Field Kind = new("type", typeof(string), "Which command it is.");

    public static readonly Field Player = new("player", typeof(string), "A player's id.") { IdOf = "player id" };

    public static readonly Field Players = new("players", typeof(string[]), "In place of player: each of these gets the command.")
    {
        IdOf = "player id",
    };

    public static readonly Field Group = new("group", typeof(string), "A group's name.") { IdOf = "group name" };

    public static readonly Field Key = new("key", typeof(string), "An idempotency key: a repeat with it gets the first reply.");

    public static readonly Field Source = new("source", typeof(string), "Who is sending, for the event log.");

    public static readonly Field TraceParent = new("traceparent", typeof(string), "The W3C trace that the command is part of.");

    public static readonly Field Id = new("id", typeof(string), "The message's id. A new message that has none gets one.")
    {
        IdOf = "message id",
    };

    public static readonly Field Channel = new("channel", typeof(string), "A channel's name.") { IdOf = "channel name" };

    public static readonly Field Markup = new("markup", typeof(string), "The text with its tags.");

    public static readonly Field Nbt = new("nbt", typeof(byte[]), "In place of markup: a whole message as NBT, in base64.");

    public static readonly Field DurationTicks = new(
        "durationTicks",
        typeof(int?),
        "How long it shows, in ticks of 50 ms. With none, a dur tag decides, and else it shows until it is closed.");

    public static readonly Field Args = new(
        "args",
        typeof(Dictionary<string, object>),
        "What replaces each {name} in the markup: a string, a number, a boolean or a translation. A string is never parsed.");

    public static readonly Field Steps = new("steps", typeof(QueuedMessage[][]), "Each step is the messages that show together.");

    public static readonly Field Mode = new("mode", typeof(QueueMode), "What becomes of the steps that the channel already has.");

    public static readonly Field WhileWatched =
        new("whileWatched", typeof(bool), "For a player: the steps' time runs only while a viewer is attached and ready.");

    public static readonly Field NotBefore = new("notBefore", typeof(DateTimeOffset), "The steps start no earlier than this.");

    public static readonly Field NotAfter =
        new("notAfter", typeof(DateTimeOffset), "The steps are dropped if they have not started by this.");

    public static readonly Field Stop = new("stop", typeof(bool), "Also close the step that is showing.");

    public static readonly Field Choice = new("choice", typeof(string), "The id of a choice on offer; none for a bare prompt.");

    public static readonly Field Opening =
        new("opening", typeof(long), "The opening that the player saw. If the id has been opened again since, it is refused.");

    public static readonly Field Text = new("text", typeof(string), "What the player typed, for a message with an input field.");

    public static readonly Field Label =
        new("label", typeof(string), "A name that many messages can share, to count them and take them back by.") { IdOf = "label" };

    public static readonly Field Once = new(
        "once",
        typeof(bool),
        "Send nothing if this question has been sent under this id, unless that was closed or dropped. Another question is 409.");

    public static readonly Field AskAgain =
        new("askAgain", typeof(bool), "As once, but if another question has been sent under this id, this one takes its place.");

    public static readonly Field Asking = new(
        "asking",
        typeof(string),
        "A random token for one asking. A repeat with it gets the first reply, for as long as the log holds the message.");

    public static readonly Field Checkpoint =
        new("checkpoint", typeof(string), "Up to 64 KiB of the game's own state, stored in the same write as the steps.");

    public static readonly Field AfterCheckpoint = new(
        "afterCheckpoint",
        typeof(string),
        "The sending of the question of the checkpoint that these steps follow, or none. If the channel's is another, it is 409.");

    /// <summary>The fields of a message, alone or in a step.</summary>
    public static readonly Field[] OfMessage = [Markup, DurationTicks, Id, Args, Nbt, Label, Once, AskAgain, Asking];

    /// <summary>If it holds ids: what an error calls one, such as "player id".</summary>
    public string? IdOf { get; init; }

    // Each field is declared once, so comparing references is enough, and is quick.
    public bool Equals(Field? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Name.Length;
}
