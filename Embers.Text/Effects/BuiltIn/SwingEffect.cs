using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class SwingEffect(EffectArguments given) : RunEffect
{
    private readonly float _radians = given.Number("a") / 2;
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * Turns.Step;

    public static EffectDefinition Definition { get; } = new(
        "swing",
        "Rocks about its centre.",
        [
            Amount("How far; 1 is half a radian."),
            Speed(),
            Step(0),
        ],
        given => new SwingEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 2));
        foreach (var glyphs in run)
        {
            glyphs.Rotation += Turns.Sin(phase - (glyphs.Index * _step)) * _radians;
        }
    }
}
