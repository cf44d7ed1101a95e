namespace Embers.Ops;

/// <summary>One entry of a remap file. Of two that apply equally, the one of higher <paramref name="Order"/> wins.</summary>
internal sealed record Remap(string Source, string Target, IReadOnlyList<RemapType> Types, Place Place, int Order)
{
    public bool IsWildcard => Source.Contains('*');

    /// <summary>Whether its entry chose its types, and did not leave them all to apply.</summary>
    public bool ListsTypes => Types.Count < Enum.GetValues<RemapType>().Length;

    /// <summary>Whether it is about things of one registry: it lists that one, or none.</summary>
    public bool Covers(RemapType registry) => Types.Contains(registry) || !Types.Any(IsRegistry);

    public static bool IsRegistry(RemapType type) => type <= RemapType.EntityType;

    /// <summary>What a wildcard makes of <paramref name="id"/>, or null if it does not match.</summary>
    public string? Expand(string id)
    {
        var parts = Source.Split('*');
        var targets = Target.Split('*');
        var end = id.Length - parts[^1].Length;
        if (end <= parts[0].Length || id.StartsWith('#') != Source.StartsWith('#')
            || !id.StartsWith(parts[0], StringComparison.Ordinal) || !id.EndsWith(parts[^1], StringComparison.Ordinal))
        {
            return null;
        }

        // From the right, so that an earlier star takes as much as it can.
        var result = targets[^1];
        for (var star = parts.Length - 2; star > 0; star--)
        {
            var at = id.AsSpan(0, end - 1).LastIndexOf(parts[star]);
            if (at <= parts[0].Length)
            {
                return null;
            }

            result = targets[star] + id[(at + parts[star].Length)..end] + result;
            end = at;
        }

        return targets[0] + id[parts[0].Length..end] + result;
    }
}

/// <summary>One hop of a chain, and the entry that made it.</summary>
public sealed record RemapStep(string From, string To, string File, int Line);

/// <summary>
/// What became of an id. <paramref name="Refusal"/> says why <paramref name="Steps"/> were not followed, if so.
/// </summary>
public sealed record RemapTrace(string Result, IReadOnlyList<RemapStep> Steps, string? Refusal);
