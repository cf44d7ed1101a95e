using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Reads a screen from the event log. Whatever was acknowledged is there, so no audience has to be woken.</summary>
internal static class StoredScreens
{
    /// <exception cref="RefusedException">The instant has been pruned.</exception>
    public static async Task<Screen> ReadAsync(Node node, GetScreen read, CancellationToken cancellationToken)
    {
        if (read.At is not { } at)
        {
            return await PresentAsync(node, read.Player, cancellationToken);
        }

        try
        {
            return await node.Log.ScreenAsync(read.Player, at, cancellationToken);
        }
        catch (PrunedException e) when (at < e.Before)
        {
            throw new RefusedException(new Refused(RefusalReason.Pruned, e.Message));
        }
    }

    /// <summary>The screen after all that is written, even by a node whose clock is a little ahead.</summary>
    private static async Task<Screen> PresentAsync(Node node, string player, CancellationToken cancellationToken)
    {
        var now = node.Now;
        var states = await node.Log.StatesAsync(player, DateTimeOffset.MaxValue, now, cancellationToken);
        if (states.FindAll(state => Retimer.IsAhead(state.At, now)) is [_, ..] ahead)
        {
            // They were written under a fast clock. An audience that wakes moves such events to the present.
            await Task.WhenAll(ahead.Select(state => node.AskAsync(new Wake(state.Id.Audience), cancellationToken)));
            now = node.Now;
            states = await node.Log.StatesAsync(player, DateTimeOffset.MaxValue, now, cancellationToken);
        }

        return Composition.ScreenOf(states, now);
    }
}
