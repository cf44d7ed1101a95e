using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class NeonEffect(EffectArguments given) : RunEffect
{
    private readonly float _reach = given.Number("r") * 1.5f;
    private readonly float _intensity = given.Number("i");
    private readonly float _pulse = given.NoFlashing ? 0 : given.Number("p");
    private readonly float _falloff = given.Number("f");
    private readonly Vector4? _color = given.Color("c")?.ToVector();

    public static EffectDefinition Definition { get; } = new(
        "neon",
        "A soft halo behind the glyph.",
        [
            Number("r radius", 2, 0.5f, 8, "How far it reaches."),
            Number("i intensity", 1, 0.1f, 3, "How bright it is."),
            Number("q quality", 2, 1, 3, "Accepted and not needed: the halo is always smooth."),
            Color("c color", null, "Its colour; otherwise the text's."),
            Number("p pulse", 0, 0, 100, "The speed at which it pulses."),
            Number("f falloff", 2, 0.25f, 8, "How steeply it dies away."),
        ],
        given => new NeonEffect(given))
    {
        Aliases = ["glow"],
        Stage = EffectStage.Layer,
    };

    public override void Prepare(in GlyphRun run) => run.Glyphs.Reserve(run.Length);

    public override void Apply(in GlyphRun run)
    {
        var strength = new Vector4(1, 1, 1, _intensity * (0.4f + (0.6f * Turns.Swell(new(run.Phase(_pulse, 1.8)))[0])));
        for (var i = run.Start; i < run.End; i++)
        {
            var color = _color ?? new Vector4(run.Glyphs.ColorOf(i), 1);
            run.Glyphs.AddLayer(i, new(color * strength) { Glow = _reach, Falloff = _falloff });
        }
    }
}
