using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class WaveEffect(EffectArguments given) : RunEffect
{
    private readonly float _amount = given.Number("a");
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * Turns.Step;

    public static EffectDefinition Definition { get; } = new(
        "wave",
        "Up and down, as a sine.",
        [
            Amount("The height."),
            Speed(),
            Step(1),
        ],
        given => new WaveEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 1.4));
        foreach (var glyphs in run)
        {
            glyphs.Y += Turns.Sin(phase - (glyphs.Index * _step)) * _amount;
        }
    }
}
