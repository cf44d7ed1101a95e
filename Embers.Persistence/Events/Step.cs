using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>The messages that show together.</summary>
internal record Step(ImmutableArray<StepMessage> Messages)
{
    /// <summary>Whether its time runs only while a viewer is attached and ready.</summary>
    public bool WhileWatched { get; init; }

    /// <summary>It starts no earlier than this, and holds up the steps behind it.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>If it has not started by this, it is dropped with its <see cref="Followers"/>.</summary>
    public DateTimeOffset? NotAfter { get; init; }

    /// <summary>With <see cref="NotAfter"/>: how many steps were queued behind it by the same command.</summary>
    public int Followers { get; init; }
}

/// <param name="Id">The id that it shows under.</param>
/// <param name="Message">What shows.</param>
/// <param name="Duration">How long it shows.</param>
/// <param name="IsDefaultDuration">Whether the sender gave no duration, and so it got the default.</param>
internal sealed record StepMessage(string Id, Message Message, Duration Duration, bool IsDefaultDuration)
{
    public Origin Origin { get; init; }
}
