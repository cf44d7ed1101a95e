using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class ShakeEffect(EffectArguments given) : RunEffect
{
    private readonly float _amount = given.Number("a") * 0.6f;
    private readonly float _speed = given.Number("f");

    public static EffectDefinition Definition { get; } = new(
        "shake",
        "Jitter.",
        [
            Amount("How far."),
            Speed(),
        ],
        given => new ShakeEffect(given))
    {
        Moves = true,
    };

    public override void Apply(in GlyphRun run)
    {
        var dice = run.Dice(_speed * 20);
        foreach (var glyphs in run)
        {
            var (x, y) = Noise.Pair(glyphs.Slot, dice);
            glyphs.X += x * _amount;
            glyphs.Y += y * _amount;
        }
    }
}
