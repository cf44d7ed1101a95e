using System.Data.Common;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Puts the server's packs into the event log as it starts, and again whenever they change.</summary>
internal sealed class PackKeeper(EmbersEngine engine, MarkupOptions markup, TimeProvider clock, ILogger<PackKeeper> logger)
    : BackgroundService
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly StoredPacks _stored = new(engine.Log.Database);
    private PackIndex? _kept;
    private (PackIndex Index, DateTimeOffset Since)? _served;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await KeepAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            var change = markup.Assets?.NextChange ?? new TaskCompletionSource().Task;
            var isKept = await KeepAsync(stoppingToken);
            await Task.WhenAny(isKept ? [change] : [change, Task.Delay(RetryAfter, engine.Node.Timers, stoppingToken)])
                .WaitAsync(stoppingToken);
        }
    }

    private async Task<bool> KeepAsync(CancellationToken stop)
    {
        var index = markup.Assets?.Index ?? PackIndex.Empty;
        if (_served?.Index != index)
        {
            _served = (index, clock.GetUtcNow());
        }

        try
        {
            if (_kept != index)
            {
                await _stored.KeepAsync(PackEdition.Of(index), _served!.Value.Since, stop);
                _kept = index;
            }

            return true;
        }
        catch (Exception e) when (e is DbException or TimeoutException or EmbersException)
        {
            logger.LogWarning("The packs cannot be put into the event log just now: {Cause}", e.Message);
            return false;
        }
    }
}
