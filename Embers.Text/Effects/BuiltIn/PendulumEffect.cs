using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class PendulumEffect(EffectArguments given) : RunEffect
{
    // From the top of a capital to the centre about which glyphs turn.
    private const float Hanging = 3;

    private readonly float _turns = given.Number("a") / 360;
    private readonly float _speed = given.Number("f");
    private readonly float _arm = given.Number("r") + Hanging;

    public static EffectDefinition Definition { get; } = new(
        "pend",
        "Swings from the top.",
        [
            Amount("The angle, in degrees.", 30, 0, 90),
            Speed(),
            Number("r radius", 0, 0, 100, "The radius of an arc that it swings along."),
        ],
        given => new PendulumEffect(given))
    {
        Aliases = ["pendulum"],
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var angle = Turns.Sin(new(run.Phase(_speed, 2))) * _turns;
        var x = Turns.Sin(angle) * _arm;
        var y = (Vector<float>.One - Turns.Cos(angle)) * _arm;
        foreach (var glyphs in run)
        {
            glyphs.Rotation += angle * MathF.Tau;
            glyphs.X -= x;
            glyphs.Y -= y;
        }
    }
}
