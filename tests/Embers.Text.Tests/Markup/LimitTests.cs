namespace Embers.Text.Tests;

public class LimitTests
{
    [Fact]
    public void A_long_span_is_cut_between_clusters_with_a_warning()
    {
        var message = Message.FromMarkup(new string('a', 65_533) + "👨‍👩‍👧");

        Assert.Equal(new string('a', 65_533), message.PlainText);
        Assert.Contains("65536", Assert.Single(message.Warnings).Message);
    }

    [Fact]
    public void A_span_longer_than_an_NBT_string_travels_whole()
    {
        var message = Message.FromMarkup(new string('字', 65_536));

        Assert.Equal(message.PlainText, Message.FromNbt(message.ToNbt()).PlainText);
    }

    [Fact]
    public void Ids_effects_scales_and_offsets_are_clamped()
    {
        var message = Message.FromMarkup(
            $"<scale 1000><offset x=1e9><type sound={new string('s', 600)}><item id={new string('i', 300)}/>");

        Assert.Equal((100, 10_000), (message.Settings.Scale, message.Settings.OffsetX));
        Assert.Equal((512, 256), (message.Spans[0].Style.Effects[0].Length, ((InlineItem)message.Spans[0].Inline).Id.Length));
        Assert.Equal(4, message.Warnings.Length);
    }

    [Theory]
    [InlineData(256, null)]
    [InlineData(257, "257 different tags")]
    public void Too_many_different_tags_are_refused(int count, string? problem) =>
        Expect(problem, string.Concat(Enumerable.Range(2, count).Select(i => $"<wave a=0.{i:000}>")) + "x");

    [Theory]
    [InlineData("<wave>x", 50_000, null)]
    [InlineData("<wave>x<shake>", 50_000, null)]
    [InlineData("<a b=\"", 150_000, null)]
    [InlineData("<wave b={", 100_000, null)]
    [InlineData("<b>x</b>y", 2049, "4098 spans")]
    [InlineData("{big}", 200, "expand to more than")]
    public void Repeats_end_in_a_message_or_a_refusal(string piece, int times, string? problem) =>
        Expect(problem, string.Concat(Enumerable.Repeat(piece, times)));

    private static void Expect(string? problem, string markup)
    {
        var found = MessageCheck.Problem(Message.FromMarkup(markup, null, ("big", new string('x', 60_000))), 4096, 256);
        Assert.True(problem is null ? found is null : found?.Contains(problem) == true, found);
    }
}
