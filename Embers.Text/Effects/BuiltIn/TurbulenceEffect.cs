using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class TurbulenceEffect(EffectArguments given) : RunEffect
{
    private readonly float _amount = given.Number("a");
    private readonly float _speed = given.Number("f");

    public static EffectDefinition Definition { get; } = new(
        "turb",
        "Drifts on smooth noise.",
        [
            Amount("How far."),
            Speed(),
        ],
        given => new TurbulenceEffect(given))
    {
        Aliases = ["turbulence"],
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        // The periods share no multiple, so the drift never repeats. Neighbours share the slow part of it.
        var slowX = new Vector<float>(run.Phase(_speed, 2.9));
        var slowY = new Vector<float>(run.Phase(_speed, 2.3));
        var fastX = new Vector<float>(run.Phase(_speed, 1.37));
        var fastY = new Vector<float>(run.Phase(_speed, 1.13));
        foreach (var glyphs in run)
        {
            var (ownX, ownY) = Noise.Pair(glyphs.Slot, run.Seed);
            glyphs.X += ((Turns.Sin(slowX + (glyphs.Index * 0.07f)) * 0.5f) + (Turns.Sin(fastX + ownX) * 0.3f)) * _amount;
            glyphs.Y += ((Turns.Sin(slowY - (glyphs.Index * 0.11f)) * 0.55f) + (Turns.Sin(fastY + ownY) * 0.45f)) * _amount;
        }
    }
}
