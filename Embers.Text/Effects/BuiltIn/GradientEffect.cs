using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class GradientEffect(EffectArguments given) : RunEffect
{
    private const float UsualLength = 20;

    private readonly ColorRamp _ramp = new(Stops(given), given.Flag("hue"));
    private readonly float _speed = given.NoFlashing ? Math.Clamp(given.Number("f"), -0.5f, 0.5f) : given.Number("f");
    private readonly float _length = given.Number("sp");
    private readonly bool _oneWay = given.Flag("uni");

    public static EffectDefinition Definition { get; } = new(
        "grad",
        "A ramp of colour along the text.",
        [
            Color("from", Rgba.FromRgb(0x5BCEFA), "The first colour."),
            Color("to", Rgba.FromRgb(0xF5A9B8), "The last colour."),
            Color("via", null, "A colour between them."),
            Colors("colors", "All the colours, in place of those three."),
            Flag("hue hsv", false, "Go round the colour wheel."),
            Number("f frequency", 0, -100, 100, "The speed at which it slides."),
            Number("sp span", null, 1, 10_000, "Its length in glyphs: 20, or that of a shorter text."),
            Flag("uni", false, "Start again at the end, and do not come back."),
        ],
        given => new GradientEffect(given))
    {
        Aliases = ["gradient"],
        Stage = EffectStage.Paint,
    };

    // A ramp of two glyphs is letters in alternate colours.
    public override void Prepare(in GlyphRun run) =>
        run.Glyphs.SetRamp(run.Start, run.Length, _length is > 0 and <= 2 ? null : this);

    public override void Apply(in GlyphRun run)
    {
        var length = _length > 0 ? _length : Math.Min(UsualLength, run.Length);
        var steps = Math.Max(1, length - 1);
        var lap = _oneWay ? length : 2 * steps;
        var slid = (1 - run.Phase(_speed, 3)) * lap;
        var alpha = run.Glyphs.Change(GlyphField.Alpha);
        for (var i = run.Start; i < run.End; i++)
        {
            var along = (i - run.Start + slid) % lap / steps;
            var color = _ramp.At(_oneWay ? along : 1 - Math.Abs(1 - along));
            run.Glyphs.SetColor(i, color.AsVector3());
            alpha[i] *= color.W;
        }
    }

    private static Rgba[] Stops(EffectArguments given) => given.Has("colors")
        ? [.. given.Colors("colors")]
        : [.. new[] { given.Color("from"), given.Color("via"), given.Color("to") }.OfType<Rgba>()];
}
