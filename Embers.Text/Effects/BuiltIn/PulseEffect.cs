using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class PulseEffect(EffectArguments given) : RunEffect
{
    private readonly float _base = given.Number("base");
    private readonly float _amount = given.Number("a") * 0.45f;
    private readonly float _speed = given.Number("f");
    private readonly float _step = given.Number("w") * Turns.Step;

    public static EffectDefinition Definition { get; } = new(
        "pulse",
        "Brightness swells from a base.",
        [
            Number("base", 0.75f, 0, 2, "The brightness at its dimmest."),
            Amount("How far it swells.", 1, 0, 10),
            Speed(),
            Step(0),
        ],
        given => new PulseEffect(given))
    {
        Flashes = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var phase = new Vector<float>(run.Phase(_speed, 1.8));
        foreach (var glyphs in run)
        {
            var light = new Vector<float>(_base) + (Turns.Swell(phase - (glyphs.Index * _step)) * _amount);

            // Past full brightness a colour can only grow paler.
            var pale = Turns.Saturate(light - Vector<float>.One);
            var kept = Turns.Saturate(light) - pale;
            glyphs.Red = (glyphs.Red * kept) + pale;
            glyphs.Green = (glyphs.Green * kept) + pale;
            glyphs.Blue = (glyphs.Blue * kept) + pale;
        }
    }
}
