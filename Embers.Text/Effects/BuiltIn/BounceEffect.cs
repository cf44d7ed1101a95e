using System.Numerics;
using System.Runtime.CompilerServices;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class BounceEffect(EffectArguments given) : RunEffect
{
    private readonly float _height = given.Number("a") * 2.5f;
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * 0.05f;

    public static EffectDefinition Definition { get; } = new(
        "bounce",
        "A hop with dying rebounds.",
        [
            Amount("The height."),
            Speed(),
            Step(1),
        ],
        given => new BounceEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 1.6));
        foreach (var glyphs in run)
        {
            var time = Turns.Fraction(phase - (glyphs.Index * _step));
            glyphs.Y -= (Hop(time, 0, 0.36f) + (Hop(time, 0.36f, 0.56f) * 0.3f) + (Hop(time, 0.56f, 0.66f) * 0.08f)) * _height;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Hop(Vector<float> time, float from, float to)
    {
        var along = Turns.Saturate((time - new Vector<float>(from)) * (1 / (to - from)));
        return along * (Vector<float>.One - along) * 4;
    }
}
