using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>One player's screen at instant after instant. Playing forwards reads each event once; a jump seeks.</summary>
internal sealed class Playhead(MergedLogs logs, string player, LogExtent extent) : IAsyncDisposable
{
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(5);

    private DateTimeOffset? _at;
    private ImmutableArray<ScreenMessage> _messages;

    /// <summary>Why the last screen may be wrong: it is made of what could be read before some damage.</summary>
    public EmbersException? Problem => _at is { } at ? logs.ProblemBy(at) : null;

    /// <summary>The state of the player's own log at the last screen.</summary>
    public EntityState Own => logs.States[0];

    public async Task<Screen> ScreenAsync(DateTimeOffset at)
    {
        at = Schedule.Instant(at);
        if (at < extent.From && extent != LogExtent.Whole)
        {
            throw extent.Player is null
                ? new PrunedException(extent.From)
                : new EmbersException($"The export starts at {Wording.Instant(extent.From)}, and has no earlier screen.");
        }

        var hasChanged = !(at >= _at && at - _at <= LongestStep);
        if (hasChanged)
        {
            await logs.SeekAsync(Schedule.Later(at, extent.From));
        }

        while (await logs.NextAsync(at) is not null)
        {
            hasChanged = true;
        }

        _at = at;
        _messages = hasChanged ? logs.Messages : _messages;
        return new Screen(player, at, _messages);
    }

    public ValueTask DisposeAsync() => logs.DisposeAsync();
}
