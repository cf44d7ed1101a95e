using System.Runtime.CompilerServices;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// One player's log. If it is on a server, the part that is needed comes as an export, and is read as any other is.
/// </summary>
internal sealed class PlayerLog : IDisposable
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LateWrites = TimeSpan.FromSeconds(5);

    private readonly HttpEmbers? _server;
    private ReplayLog? _log;
    private string? _copy;

    public PlayerLog(string player, ReplayLog log)
    {
        Player = player;
        _log = log;
    }

    public PlayerLog(string player, HttpEmbers server)
    {
        Player = player;
        _server = server;
    }

    public string Player { get; }

    /// <summary>A log that covers at least this span. It is good until the next call.</summary>
    public async Task<ReplayLog> CoveringAsync(DateTimeOffset? from, DateTimeOffset? to, CancellationToken stop, bool withPacks = false)
    {
        if (_server is not null)
        {
            Drop();
            _copy = Path.GetTempFileName();
            await using (var file = File.Create(_copy))
            {
                var query =
                    $"from={(from is { } start ? Wording.Instant(start) : "")}&to={(to is { } end ? Wording.Instant(end) : "")}";
                await _server.DownloadAsync(HttpEmbers.RouteOf(Player, $"export?{query}{(withPacks ? "" : "&packs=false")}"), file, stop);
            }

            _log = ReplayLog.OpenFile(_copy);
        }

        return _log!;
    }

    /// <summary>The same, as the player saw it.</summary>
    public async Task<SeenReplay> SeenAsync(RunContext run, DateTimeOffset? from, DateTimeOffset? to) =>
        new(await CoveringAsync(from, to, run.Stopping, withPacks: true), DrawOptions.Defaults(run)) { Transform = run.Transform };

    public async Task<DateTimeOffset?> ResolveAsync(RunContext run, string? time)
    {
        if (time is null)
        {
            return null;
        }

        var now = run.Clock.GetUtcNow();
        var parsed = TimeOperand.Parse(time, now);
        return parsed.Instant ?? await parsed.ResolveAsync(await CoveringAsync(now, now, run.Stopping), Player, run.Stopping);
    }

    public Task<Screen> ScreenAsync(DateTimeOffset? at, CancellationToken stop) =>
        _server?.GetScreenAsync(Player, at, stop) ?? _log!.ScreenAsync(Player, at, stop);

    public IAsyncEnumerable<ReplayEvent> FollowAsync(DateTimeOffset from, CancellationToken stop) =>
        _server is null ? _log!.FollowAsync(Player, from, stop) : PollAsync(from, stop);

    public void Dispose()
    {
        Drop();
        _server?.Dispose();
    }

    private async IAsyncEnumerable<ReplayEvent> PollAsync(DateTimeOffset from, [EnumeratorCancellation] CancellationToken stop)
    {
        for (Dictionary<string, long> seen = []; ; await Task.Delay(PollEvery, stop))
        {
            await foreach (var happened in (await CoveringAsync(from, null, stop)).EventsAsync(Player, from, null, stop))
            {
                if (happened.IsWritten && happened.Sequence > seen.GetValueOrDefault(happened.Source))
                {
                    seen[happened.Source] = happened.Sequence;
                    from = Schedule.Later(from, happened.At - LateWrites);
                    yield return happened;
                }
            }
        }
    }

    private void Drop()
    {
        _log?.Dispose();
        _log = null;
        if (_copy is not null)
        {
            File.Delete(_copy);
        }
    }
}
