using CsCheck;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Text.Tests;

public sealed class ViewerStreamTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.FromUnixTimeMilliseconds(0x1000);

    private static readonly Gen<ScreenMessage> AnyMessage =
        from id in OneOf("a", "b", "c")
        from party in OneOf(null, "raid")
        from channel in OneOf(null, "intro")
        from text in OneOf("one", "<wave>two")
        from times in Gen.Int[0, 1].Array[3]
        select new ScreenMessage(
            id, Message.FromMarkup(text), Start.AddSeconds(times[0]), times[1] == 0 ? null : Start.AddDays(1))
        {
            Group = party,
            Channel = channel,
            RevealedFrom = Start.AddSeconds(times[2]),
        };

    private static readonly Gen<Screen> AnyScreen = Gen.Select(AnyMessage.Array[0, 10], Gen.Int[0, 1000], (messages, at) =>
        new Screen("alice", Start.AddMilliseconds(at), [.. messages.DistinctBy(m => (m.Id, m.Group, m.Channel))]));

    [Fact]
    public void Any_run_of_screens_is_reproduced_exactly() => AnyScreen.Array[1, 6].Sample(
        screens =>
        {
            using var writer = new PacketWriter();
            for (var i = 0; i < screens.Length; i++)
            {
                ScreenChange.Between(screens.ElementAtOrDefault(i - 1), screens[i]).ForEach(change => change.WriteTo(writer));
                writer.Frame(screens[i].At);
            }

            var decoder = new ScreenDecoder("alice");
            var decoded = new List<Screen>();
            for (var packet = new PacketReader(writer.Written); packet.MoveNext();)
            {
                decoded.Add(decoder.Apply(packet));
            }

            Assert.Equal(screens, decoded.OfType<Screen>());
        },
        iter: 1000);

    [Fact]
    public void Only_what_changed_is_sent()
    {
        var a = Shown("a");
        var b = Shown("b");
        var c = Shown("c");
        var d = Shown("d");
        var longer = c with { ExpiresAt = Start.AddHours(1) };

        var changes = ScreenChange.Between(new("alice", Start, [a, b, c]), new("alice", Start, [Shown("b"), longer, d]));

        Assert.Equal(
            [new(PacketType.CloseMessage, a), new(PacketType.UpdateMessage, longer, 1), new(PacketType.OpenMessage, d, 2)],
            changes);
    }

    [Fact]
    public void A_viewers_packets_keep_their_stored_bytes()
    {
        var shown = new ScreenMessage("a", Message.FromStored(new byte[] { 0x0A, 0, 0, 0 }), Start) { Group = "g" };
        using var writer = new PacketWriter();

        new Greeting("p", Start, Start.AddMilliseconds(1)).WriteTo(writer);
        new ScreenChange(PacketType.OpenMessage, shown, 2).WriteTo(writer);
        new ScreenChange(PacketType.CloseMessage, shown).WriteTo(writer);
        writer.Frame(Start);

        const string Instant = "0000000000001000";
        Assert.Equal(
            "10"
                + "00000017"
                + "00000001"
                + "000170"
                + Instant
                + "0000000000001001"
                + "01"
                + "0000002C"
                + "000161"
                + "000000040A000000"
                + "000167"
                + "0000"
                + "00000002"
                + Instant
                + Instant
                + "7FFFFFFFFFFFFFFF"
                + "03"
                + "00000008"
                + "000161"
                + "000167"
                + "0000"
                + "11"
                + "00000008"
                + Instant,
            Convert.ToHexString(writer.Written.Span));
    }

    [Fact]
    public void A_greeting_in_another_version_is_refused_by_name()
    {
        var packet = new PacketReader(Convert.FromHexString("10" + "00000004" + "00000002"));
        packet.MoveNext();

        Assert.Contains("version 2", Assert.Throws<EmbersException>(() => Greeting.Read(packet)).Message);
    }

    [Fact]
    public void The_clock_follows_the_quickest_round_trip_and_not_this_machines_date()
    {
        var local = new FakeTimeProvider(Start.AddYears(30));
        var clock = new ServerClock(local);
        var zero = local.GetTimestamp();
        DateTimeOffset Truth() => Start + local.GetElapsedTime(zero);
        void Ask(int there, int back)
        {
            var asked = local.GetTimestamp();
            local.Advance(TimeSpan.FromMilliseconds(there));
            var answer = Truth();
            local.Advance(TimeSpan.FromMilliseconds(back));
            clock.Measure(asked, answer);
        }

        Ask(there: 20, back: 900);
        Ask(there: 20, back: 20);
        Ask(there: 700, back: 20);
        local.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(Truth(), clock.GetUtcNow());
    }

    [Theory]
    [InlineData(12)]
    [InlineData(-12)]
    public void After_a_sleep_or_a_change_of_the_servers_clock_one_slow_reading_outweighs_the_quick_stale_ones(int seconds)
    {
        var local = new FakeTimeProvider();
        var clock = new ServerClock(local);
        clock.Measure(local.GetTimestamp(), Start);

        var asked = local.GetTimestamp();
        local.Advance(TimeSpan.FromMilliseconds(200));
        clock.Measure(asked, Start.AddSeconds(seconds).AddMilliseconds(100));

        Assert.Equal(Start.AddSeconds(seconds).AddMilliseconds(200), clock.GetUtcNow());
    }

    [Theory]
    [InlineData(0, 50, 100)]
    [InlineData(3, 400, 800)]
    [InlineData(1000, 2500, 5000)]
    public void The_pause_before_reconnecting_doubles_up_to_a_limit(int failures, int least, int most) =>
        Assert.InRange(ViewerLink.PauseAfter(failures).TotalMilliseconds, least, most);

    private static Gen<string> OneOf(params string[] words) => Gen.Int[0, words.Length - 1].Select(index => words[index]);

    private static ScreenMessage Shown(string id) => new(id, Message.FromMarkup(id), Start);
}
