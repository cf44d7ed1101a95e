using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// The fields at the end of a viewer's packets that say what has happened to a message since it opened. They are left out while
/// nothing has, and a viewer that does not know them skips them.
/// </summary>
internal static class PlayState
{
    public static bool IsSame(ScreenMessage was, ScreenMessage now) =>
        was.Opening == now.Opening
        && was.RevealCompletedAt == now.RevealCompletedAt
        && was.ResumedAt == now.ResumedAt
        && was.Bars == now.Bars
        && was.Votes == now.Votes;

    public static void Write(PacketWriter writer, ScreenMessage shown)
    {
        if (shown is { Opening: 0, RevealCompletedAt: null, ResumedAt: null, Bars: null, Votes: null })
        {
            return;
        }

        writer.Long(shown.Opening).Instant(shown.RevealCompletedAt).Instant(shown.ResumedAt).Instant(shown.Bars?.Since);
        var shares = shown.Bars?.From ?? [];
        writer.Number(shares.Length);
        foreach (var share in shares)
        {
            writer.Number(BitConverter.SingleToInt32Bits(share));
        }

        if (shown.Votes is { } votes)
        {
            writer.Number(votes.Counts.Length);
            foreach (var count in votes.Counts)
            {
                writer.Number(count);
            }

            writer.Text(votes.OwnChoice);
        }
    }

    public static ScreenMessage Read(PacketReader packet, ScreenMessage shown) => packet.HasMore
        ? shown with
        {
            Opening = packet.Long("opening"),
            RevealCompletedAt = packet.OptionalInstant("time of completing"),
            ResumedAt = packet.OptionalInstant("time of resuming"),
            Bars = ReadBars(packet),
            Votes = packet.HasMore ? ReadVotes(packet) : null,
        }
        : shown with { Opening = 0, RevealCompletedAt = null, ResumedAt = null, Bars = null, Votes = null };

    private static VoteTally ReadVotes(PacketReader packet)
    {
        var counts = ImmutableArray.CreateBuilder<int>(packet.Count("number of choices", sizeof(int)));
        while (counts.Count < counts.Capacity)
        {
            counts.Add(Math.Max(0, packet.Number("number of votes")));
        }

        return new(counts.MoveToImmutable(), packet.OptionalText("own vote"));
    }

    private static BarMotion? ReadBars(PacketReader packet)
    {
        var since = packet.OptionalInstant("time of the bars' change");
        var shares = ImmutableArray.CreateBuilder<float>(packet.Count("number of bars", sizeof(float)));
        while (shares.Count < shares.Capacity)
        {
            var share = BitConverter.Int32BitsToSingle(packet.Number("bar's share"));
            shares.Add(share >= 0 ? Math.Min(share, 1) : 0);
        }

        return since is { } instant ? new(instant, shares.MoveToImmutable()) : null;
    }
}
