using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class CircleEffect(EffectArguments given) : RunEffect
{
    private readonly float _amount = given.Number("a");
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * Turns.Step;

    public static EffectDefinition Definition { get; } = new(
        "circle",
        "Orbits its place.",
        [
            Number("a amplitude radius", 1, -100, 100, "The radius."),
            Speed(),
            Step(0),
        ],
        given => new CircleEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 1.6));
        foreach (var glyphs in run)
        {
            var angle = phase - (glyphs.Index * _step);
            glyphs.X += Turns.Cos(angle) * _amount;
            glyphs.Y += Turns.Sin(angle) * _amount;
        }
    }
}
