using Embers.Text;

namespace Embers.Persistence;

/// <summary>A player, a group, or a channel of either: whatever has a log of its own.</summary>
internal readonly record struct EntityId(Audience Audience, string? Channel = null)
{
    public bool IsPlayer => !Audience.IsGroup && Channel is null;

    public string? Group => Audience.IsGroup ? Audience.Id : null;

    public static EntityId Parse(string persistenceId) => persistenceId.Split('/') switch
    {
        [var kind and ("player" or "group"), var id, .. { Length: <= 1 } channel] =>
            new(kind == "group" ? Audience.Group(id) : Audience.Player(id), channel.FirstOrDefault()),
        _ => throw new FormatException($"'{persistenceId}' names no player, group or channel."),
    };

    /// <summary>The persistence id, such as <c>player/alice</c> or <c>group/raid/intro</c>. No id can hold a slash.</summary>
    /// <summary>Null if the text names no log.</summary>
    public static EntityId? TryParse(string log)
    {
        try
        {
            return Parse(log);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public override string ToString() =>
        string.Concat(Audience.IsGroup ? "group/" : "player/", Audience.Id, Channel is null ? null : "/", Channel);
}
