using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// The effect chain beside the plainest way to write it. The peer is in Embers.Testing, where a test holds the two to the same
/// glyphs.
/// </summary>
internal sealed class EffectsBenchmark : Benchmark
{
    private const int Glyphs = 10_000;

    public override string Name => "effects";

    public override async Task RunAsync(Report report, bool quick)
    {
        var message = Message.FromMarkup(Testing.ObjectPerGlyph.Tags + new string('x', Glyphs));
        var ours = new EffectChain(message.Spans, "id", GlyphSource.Unshaped(message.Spans), new(EffectRegistry.Shared));
        var plain = new Testing.ObjectPerGlyph(Glyphs, "id");
        var seconds = 0.0;
        var rates = await Report.MediansAsync(
            quick ? 5 : 9,
            Report.Rate(() => ours.Run(new(seconds += 0.016, seconds))),
            Report.Rate(() => plain.Run(seconds += 0.016)));
        report.AddRatio("effectsVsObjectPerGlyph", rates[0], rates[1], "runs a second");

        var markup = string.Concat(Enumerable.Repeat("<wave>Lorem ipsum dolor sit amet,</wave> elit sed. ", 100));
        var large = string.Concat(Enumerable.Repeat(markup, 10));
        var assets = new Render.AssetLibrary(null, null, _ => { });
        void Prepare(string text) => Render.MessageLayout.Create(Message.FromMarkup(text), new(1280, 720), assets);
        rates = await Report.MediansAsync(5, Report.Rate(() => Prepare(markup)), Report.Rate(() => Prepare(large)));
        report.AddRatio("layoutTimeAtTenTimesTheText", 1000 / rates[1], 1000 / rates[0], "ms");
    }
}
