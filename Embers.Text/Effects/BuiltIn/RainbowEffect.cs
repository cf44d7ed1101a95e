using System.Numerics;
using System.Runtime.CompilerServices;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class RainbowEffect(EffectArguments given) : RunEffect
{
    // Pure blue is too dark to read, so no channel goes below this.
    private const float Floor = 0.27f;

    private readonly float _speed = given.NoFlashing ? Math.Clamp(given.Number("f"), -0.5f, 0.5f) : given.Number("f");
    private readonly float _step = given.Number("w") * 0.06f;

    public static EffectDefinition Definition { get; } = new(
        "rainbow",
        "Hue runs along the text and through time.",
        [
            Speed("speed"),
            Step(1, "phase"),
        ],
        given => new RainbowEffect(given))
    {
        Aliases = ["rainb"],
        Stage = EffectStage.Paint,
    };

    // Between hues that are far apart, a straight mix would pass through grey.
    public override void Prepare(in GlyphRun run) =>
        run.Glyphs.SetRamp(run.Start, run.Length, Math.Abs(_step) <= 1f / 6 ? this : null);

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 3));
        foreach (var glyphs in run)
        {
            var hue = Turns.Fraction((glyphs.Index * _step) - phase) * 6;
            glyphs.Red = Channel(Vector.Abs(hue - new Vector<float>(3)) - Vector<float>.One);
            glyphs.Green = Channel(new Vector<float>(2) - Vector.Abs(hue - new Vector<float>(2)));
            glyphs.Blue = Channel(new Vector<float>(2) - Vector.Abs(hue - new Vector<float>(4)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Channel(Vector<float> ramp) => (Turns.Saturate(ramp) * (1 - Floor)) + new Vector<float>(Floor);
}
