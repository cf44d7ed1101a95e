using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The packets that a viewer would get from one instant until another, in which its details and packs stay the same.</summary>
internal sealed record StageScreens(long From, long Until, byte[] Packets, StageViewers Seen)
{
    private const int MostEvents = 100;
    private const int MostBytes = 256 * 1024;

    private static readonly TimeSpan LongestSpan = TimeSpan.FromSeconds(20);

    public static async Task<StageScreens> ReadAsync(ScreenReader reader, DateTimeOffset at, DateTimeOffset? end = null)
    {
        await using var logs = await reader.AtAsync(at);
        if (logs.ProblemBy(at) is { } problem)
        {
            throw problem;
        }

        using var writer = new PacketWriter();
        var seen = StageViewers.Of(reader.Packs, logs.States[0], at);
        var screen = Write(null, at);
        var patches = reader.Packs.Changes.Select(change => change.At).Where(patched => patched > at);
        var until = patches.Append(at + LongestSpan).Append(end ?? DateTimeOffset.MaxValue).Min();
        for (var events = 0; await logs.NextAsync(until) is { } change; events++)
        {
            if (events == MostEvents || writer.Length > MostBytes || change.Event is ViewerDescribed or SessionStarted)
            {
                until = change.Event.At;
                break;
            }

            screen = Write(screen, change.Event.At);
        }

        // Past damage nothing is known, so each instant there is asked about by itself.
        until = logs.ProblemBy(until) is null ? until : at.AddMilliseconds(1);
        return new StageScreens(at.Ms(), until.Ms(), writer.Written.ToArray(), seen);

        Screen Write(Screen? before, DateTimeOffset instant)
        {
            var next = reader.Replay.Transform(new Screen(reader.Audience.Id, instant, logs.Messages));
            ScreenChange.Between(before, next).ForEach(change => change.WriteTo(writer));
            writer.Frame(next.At);
            return next;
        }
    }
}
