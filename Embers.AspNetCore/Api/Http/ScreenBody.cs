using System.Text.Json.Serialization;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What one player sees at one instant.</summary>
internal sealed record ScreenBody(string Player, DateTime At, ShownBody[] Messages)
{
    public static ScreenBody Of(Screen screen) => new(screen.Player, screen.At.UtcDateTime, [.. screen.Messages.Select(ShownBody.Of)]);
}

/// <summary>A message on a screen. One that shows until it is closed has no expiry.</summary>
internal sealed record ShownBody(string Id, string Text, string? Channel, string? Group, DateTime OpenedAt, DateTime? ExpiresAt)
{
    /// <summary>For a message that waits for the player: what an answer to it names.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Opening { get; init; }

    public static ShownBody Of(ScreenMessage shown) =>
        new(shown.Id, shown.Text, shown.Channel, shown.Group, shown.OpenedAt.UtcDateTime, shown.ExpiresAt?.UtcDateTime)
        {
            Opening = shown.Opening == 0 ? null : shown.Opening,
        };
}
