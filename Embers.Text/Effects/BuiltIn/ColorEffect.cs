using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class ColorEffect(EffectArguments given) : RunEffect
{
    private readonly Vector4 _color = given.Color("col")!.Value.ToVector();

    public static EffectDefinition Definition { get; } = new(
        "color",
        "One colour.",
        [Color("col value c color", Rgba.White, "The colour.") with { IsMain = true }],
        given => new ColorEffect(given))
    {
        Aliases = ["col", "c"],
        Stage = EffectStage.Paint,
    };

    public override void Prepare(in GlyphRun run) => run.Glyphs.SetRamp(run.Start, run.Length, null);

    public override void Apply(in GlyphRun run)
    {
        foreach (var glyphs in run)
        {
            glyphs.Red = new(_color.X);
            glyphs.Green = new(_color.Y);
            glyphs.Blue = new(_color.Z);
            glyphs.Alpha *= _color.W;
        }
    }
}
