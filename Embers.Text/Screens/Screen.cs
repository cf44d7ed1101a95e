using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Everything that one player sees at one instant.</summary>
/// <param name="Player">The player's id.</param>
/// <param name="At">The instant.</param>
/// <param name="Messages">Their own messages, their channels' current steps and their groups', in the order of opening.</param>
public sealed record Screen(string Player, DateTimeOffset At, ImmutableArray<ScreenMessage> Messages)
{
    /// <summary>Screens are equal when they show the same messages to the same player at the same instant.</summary>
    public bool Equals(Screen? other) =>
        other is not null && Player == other.Player && At == other.At && Messages.SequenceEqual(other.Messages);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Player, At, Messages.Length);
}
