namespace Embers.Text;

/// <summary>Whom a message is for: one player, or one group.</summary>
public readonly record struct Audience
{
    private Audience(string id, bool isGroup)
    {
        Id = id;
        IsGroup = isGroup;
    }

    /// <summary>The group <c>all</c>, which every player is in.</summary>
    public static Audience Everyone { get; } = Group("all");

    /// <summary>The player's id or the group's name.</summary>
    public string Id { get; }

    /// <summary>Whether this is a group.</summary>
    public bool IsGroup { get; }

    /// <summary>One player.</summary>
    public static Audience Player(string id) => new(id, isGroup: false);

    /// <summary>The members of a group.</summary>
    public static Audience Group(string name) => new(name, isGroup: true);

    /// <summary>The form that the command line takes: <c>player:ID</c> or <c>group:NAME</c>.</summary>
    public override string ToString() => (IsGroup ? "group:" : "player:") + Id;
}
