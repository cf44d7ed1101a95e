using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class FadeEffect(EffectArguments given) : RunEffect
{
    private readonly float _floor = given.Number("a");
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * Turns.Step;

    public static EffectDefinition Definition { get; } = new(
        "fade",
        "Alpha swings between a floor and 1.",
        [
            Amount("The alpha at its faintest.", 0.3f, 0, 1),
            Speed(),
            Step(0),
        ],
        given => new FadeEffect(given))
    {
        Flashes = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 2.4));
        foreach (var glyphs in run)
        {
            glyphs.Alpha *= new Vector<float>(_floor) + (Turns.Swell(phase - (glyphs.Index * _step)) * (1 - _floor));
        }
    }
}
