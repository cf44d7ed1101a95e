using System.Text.Json.Serialization;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What one player sees at one instant.</summary>
internal sealed record ScreenBody(string Player, DateTime At, ShownBody[] Messages)
{
    public static ScreenBody Of(Screen screen) => new(screen.Player, screen.At.UtcDateTime, [.. screen.Messages.Select(ShownBody.Of)]);

    /// <summary>Set if the words and sights rest on packs that may not be the player's. It says why.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Doubt { get; init; }

    public static async Task<ScreenBody> AsSeenAsync(SeenReplay replay, Screen screen, int? viewer, CancellationToken stop)
    {
        var player = Audience.Player(screen.Player);
        var seen = await replay.AtAsync(player, screen.At, viewer, stop);
        var hasViewer = (await replay.Log.StateAsync(player, screen.At, stop)).InSession;
        var glimpses = replay.Onlooker.Look(screen, seen)?.ToLookup(each => MessageKey.Of(each.Message), each => (MessageSight?)each.Sight);
        return Of(screen) with { Messages = [.. screen.Messages.Select(AsSeen)], Doubt = seen.Doubt };

        ShownBody AsSeen(ScreenMessage shown)
        {
            var sight = glimpses?[MessageKey.Of(shown)].FirstOrDefault();
            return ShownBody.Of(shown) with
            {
                Words = Wording.TextOf(seen.Translate(shown.Message)),
                Sight = SightStory.NameOf(SightStory.Unless(lacksViewer: !hasViewer, sight)),
            };
        }
    }
}

/// <summary>A message on a screen. One that shows until it is closed has no expiry.</summary>
internal sealed record ShownBody(string Id, string Text, string? Channel, string? Group, DateTime OpenedAt, DateTime? ExpiresAt)
{
    /// <summary>For a message that waits for the player: what an answer to it names.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Opening { get; init; }

    /// <summary>With drawn: its text in the player's language.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Words { get; init; }

    /// <summary>With drawn: shown, hiddenByStack, hiddenByQuestion, hiddenBySettings, notScrolledTo or noViewer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sight { get; init; }

    public static ShownBody Of(ScreenMessage shown) =>
        new(shown.Id, shown.Text, shown.Channel, shown.Group, shown.OpenedAt.UtcDateTime, shown.ExpiresAt?.UtcDateTime)
        {
            Opening = shown.Opening == 0 ? null : shown.Opening,
        };
}
