using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class OutlineEffect(EffectArguments given) : RunEffect
{
    private readonly GlyphLayer _layer = new(given.Color("color")!.Value.ToVector() * new Vector4(1, 1, 1, given.Number("alpha")))
    {
        Grow = given.Number("width"),
    };

    public static EffectDefinition Definition { get; } = new(
        "outline",
        "A line around the glyph.",
        [
            Number("width w", 0.6f, 0, 8, "Its thickness."),
            Color("color c col", Rgba.FromRgb(0), "Its colour.") with { IsMain = true },
            Number("alpha a", 1, 0, 1, "Its opacity."),
        ],
        given => new OutlineEffect(given))
    {
        Stage = EffectStage.Layer,
    };

    public override void Prepare(in GlyphRun run) => run.Glyphs.Reserve(run.Length);

    public override void Apply(in GlyphRun run)
    {
        for (var i = run.Start; i < run.End; i++)
        {
            run.Glyphs.AddLayer(i, _layer);
        }
    }
}
