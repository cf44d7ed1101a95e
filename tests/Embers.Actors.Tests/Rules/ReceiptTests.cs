using Embers.Persistence;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class ReceiptTests
{
    [Fact]
    public void Receipts_past_their_window_are_let_go_and_the_others_are_all_kept()
    {
        var receipts = new Receipts(TimeSpan.FromSeconds(99));

        for (var second = 0; second <= 10_000; second++)
        {
            var now = Start.AddSeconds(second);
            receipts.ForgetOld(now);
            receipts.Add(new MessageClosed("line") { At = now, Key = $"key {second}" });
        }

        // As of the start, none is old, so this lists all that are still in memory.
        Assert.InRange(receipts.ToKeep(Start).Length, 100, 160);
        Assert.Equal(100, receipts.ToKeep(Start.AddSeconds(10_000)).Length);
    }
}
