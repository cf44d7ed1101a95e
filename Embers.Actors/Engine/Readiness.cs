using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Whether an engine can take commands, for <c>/readyz</c> and for health checks.</summary>
internal static class Readiness
{
    private static readonly TimeSpan LogTimeout = TimeSpan.FromSeconds(5);

    public static async Task<string?> WhyUnreadyAsync(EmbersEngine engine, CancellationToken cancellationToken)
    {
        if (engine.Node.Stopping.IsCancellationRequested)
        {
            return "The engine is stopping.";
        }

        try
        {
            using var patience = new TimeLimit(LogTimeout, engine.Node.Timers, cancellationToken);
            if (engine.Log.Database.Roster is { } roster)
            {
                return await roster.WhyUnwritableAsync(patience.Token).ConfigureAwait(false) ?? engine.Membership?.WhyUnready;
            }

            await engine.Log.LastSequenceAsync(new EntityId(Audience.Everyone).ToString(), patience.Token).ConfigureAwait(false);
            return null;
        }
        catch (Exception e) when (Roster.IsOutage(e) || e is EmbersException or OperationCanceledException)
        {
            // Anyone may ask, so the answer does not say where the log is.
            return "The log cannot be read.";
        }
    }
}
