using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class ShadowEffect(EffectArguments given) : RunEffect
{
    private readonly ShadowStyle _style = new(
        new Vector2(given.Number("x"), given.Number("y")),
        given.Color("c")?.ToVector().AsVector3() ?? ChannelsOf(given),
        given.Number("a") * (given.Color("c")?.ToVector().W ?? 1));

    public static EffectDefinition Definition { get; } = new(
        "shadow",
        "Moves and colours the drop shadow.",
        [
            Number("x", 0, -100, 100, "How much further right."),
            Number("y", 0, -100, 100, "How much further down."),
            Color("c color", null, "Its colour; otherwise the text's, darkened."),
            Number("r", null, 0, 1, "Red, in place of c."),
            Number("g", null, 0, 1, "Green, in place of c."),
            Number("b", null, 0, 1, "Blue, in place of c."),
            Number("a alpha", 1, 0, 1, "Its opacity."),
        ],
        given => new ShadowEffect(given))
    {
        Stage = EffectStage.Layer,
    };

    public override void Prepare(in GlyphRun run)
    {
        run.Glyphs.Shadows ??= new ShadowStyle?[run.Glyphs.Resting.Length];
        run.Glyphs.Shadows.AsSpan(run.Start, run.Length).Fill(_style);
    }

    public override void Apply(in GlyphRun run)
    {
        // The shadow's style is the same in every frame.
    }

    private static Vector3? ChannelsOf(EffectArguments given) =>
        given.Has("r") || given.Has("g") || given.Has("b") ? new(given.Number("r"), given.Number("g"), given.Number("b")) : null;
}
