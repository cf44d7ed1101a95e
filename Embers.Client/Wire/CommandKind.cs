namespace Embers.Actors;

/// <summary>How one command is written as JSON, and its routes. <see cref="CommandKinds"/> has one for each command.</summary>
/// <param name="Name">Its <c>type</c> in a batch.</param>
/// <param name="Summary">What it does.</param>
internal abstract record CommandKind(string Name, string Summary)
{
    /// <summary>The fields that it must have, beside its audience.</summary>
    public Field[] Required { get; init; } = [];

    public Field[] Optional { get; init; } = [];

    /// <summary>Whether it is only for a player. If not, it is for a player or a group.</summary>
    public bool IsForPlayer { get; init; }

    /// <summary>Its routes of its own, beside the route for batches.</summary>
    public CommandRoute[] Routes { get; init; } = [];

    public required Func<FieldReader, Command> Read { get; init; }

    public IEnumerable<Field> Fields => Required.Concat(Optional);

    public abstract Type CommandType { get; }

    /// <summary>Writes the fields that are the command's own.</summary>
    public abstract void WriteFields(Command command, FieldWriter json);
}

/// <inheritdoc/>
internal sealed record CommandKind<T>(string Name, string Summary) : CommandKind(Name, Summary)
    where T : Command
{
    public Action<T, FieldWriter>? Write { get; init; }

    public override Type CommandType => typeof(T);

    public override void WriteFields(Command command, FieldWriter json) => Write?.Invoke((T)command, json);
}

/// <summary>A route that takes one command.</summary>
/// <param name="Method">The HTTP method.</param>
/// <param name="Path">
/// The path after <c>/v1/</c>. <c>{a}</c> stands for both <c>players/{id}</c> and <c>groups/{id}</c>; <c>{message}</c>,
/// <c>{name}</c> and <c>{player}</c> give the fields id, channel and player.
/// </param>
/// <param name="Operation">Its id in the OpenAPI document, where <c>{A}</c> stands for Player or Group.</param>
/// <param name="Status">The status of a success. Any but 204 comes with the ids and warnings.</param>
internal sealed record CommandRoute(string Method, string Path, string Operation, int Status = 204)
{
    /// <summary>The name of its body's schema. With none it takes no body, and its other fields are in the query.</summary>
    public string? Body { get; init; }

    /// <summary>What it does, if the summary of its command does not say.</summary>
    public string? Summary { get; init; }

    /// <summary>A field of the command that this route does without.</summary>
    public Field? Without { get; init; }
}
