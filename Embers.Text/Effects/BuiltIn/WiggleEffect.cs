using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class WiggleEffect(EffectArguments given) : RunEffect
{
    private readonly float _amount = given.Number("a") * 0.8f;
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * 0.16f;

    public static EffectDefinition Definition { get; } = new(
        "wiggle",
        "To and fro, in a direction set by the code point.",
        [
            Amount("How far."),
            Speed(),
            Step(1),
        ],
        given => new WiggleEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 1));
        foreach (var glyphs in run)
        {
            var (direction, _) = Noise.Pair(Vector.AsVectorUInt32(glyphs.CodePoint), 0);
            var along = Turns.Sin(phase - (glyphs.Index * _step)) * _amount;
            glyphs.X += Turns.Cos(direction) * along;
            glyphs.Y += Turns.Sin(direction) * along;
        }
    }
}
