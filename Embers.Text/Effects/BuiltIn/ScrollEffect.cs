using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class ScrollEffect(EffectArguments given) : RunEffect
{
    // The pace is fixed, and not the time of a lap, so that a long line is as easy to read as a short one.
    private const float PixelsPerSecond = 24;

    // Glyphs fade out over this distance past one end, and fade in over it before the other.
    private const float Edge = 5;

    private readonly float _speed = given.Number("f");
    private float _left;
    private float _lap;

    public static EffectDefinition Definition { get; } = new(
        "scroll",
        "A marquee, right to left, looping.",
        [Speed()],
        given => new ScrollEffect(given))
    {
        Moves = true,
    };

    public override void Prepare(in GlyphRun run)
    {
        var left = float.MaxValue;
        var right = float.MinValue;
        foreach (var glyph in run.Glyphs.Resting.AsSpan(run.Start, run.Length))
        {
            left = Math.Min(left, glyph.Center);
            right = Math.Max(right, glyph.Center);
        }

        _left = left - Edge;
        _lap = right - left + (2 * Edge);
    }

    public override void Apply(in GlyphRun run)
    {
        var travelled = run.Phase(_speed, _lap / PixelsPerSecond) * _lap;
        var x = run.Glyphs.Change(GlyphField.X);
        var alpha = run.Glyphs.Change(GlyphField.Alpha);
        for (var i = run.Start; i < run.End; i++)
        {
            var rest = run.Glyphs.Resting[i].Center - _left;
            var now = rest - travelled + (rest < travelled ? _lap : 0);
            x[i] += now - rest;
            alpha[i] *= Math.Clamp(Math.Min(now, _lap - now) / Edge, 0, 1);
        }
    }
}
