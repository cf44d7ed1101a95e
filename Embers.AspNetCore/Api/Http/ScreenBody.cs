using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What one player sees at one instant.</summary>
internal sealed record ScreenBody(string Player, DateTime At, ShownBody[] Messages)
{
    public static ScreenBody Of(Screen screen) =>
        new(
            screen.Player,
            screen.At.UtcDateTime,
            [
                .. screen.Messages.Select(shown => new ShownBody(
                    shown.Id, shown.Text, shown.Channel, shown.Group, shown.OpenedAt.UtcDateTime, shown.ExpiresAt?.UtcDateTime)),
            ]);
}

/// <summary>A message on a screen. One that shows until it is closed has no expiry.</summary>
internal sealed record ShownBody(string Id, string Text, string? Channel, string? Group, DateTime OpenedAt, DateTime? ExpiresAt);
