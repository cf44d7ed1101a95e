using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class AppearEffect(EffectArguments given) : RunEffect
{
    private readonly string? _style = given.ReducedMotion ? "fade" : given.Text("style");
    private readonly float _seconds = given.Number("ms") / 1000;
    private readonly float _step = given.Number("step") / 1000;

    public static EffectDefinition Definition { get; } = new(
        "appear",
        "Animates each glyph's entrance.",
        [
            Choice("style", ["fade", "drop", "pop", "slide"], "How it enters.") with { IsMain = true },
            Number("ms", 250, 0, 60_000, "How long one entrance takes."),
            Number("step", 30, 0, 60_000, "Milliseconds between glyphs, where no typewriter sets the pace."),
        ],
        given => new AppearEffect(given));

    public override void Apply(in GlyphRun run)
    {
        var glyphs = run.Glyphs;
        for (var i = run.Start; i < run.End; i++)
        {
            var age = run.Reveal.AgeOf(i, run.Time.SinceRevealed) - (run.Reveal.IsTyped(i) ? 0 : (i - run.Start) * _step);
            if (age >= _seconds)
            {
                continue;
            }

            var left = age <= 0 ? 1 : 1 - (float)(age / _seconds);
            glyphs.Change(GlyphField.Alpha)[i] *= 1 - (left * left);
            switch (_style)
            {
                case "drop":
                    glyphs.Change(GlyphField.Y)[i] -= 7 * Overshoot(left);
                    break;
                case "pop":
                    glyphs.Change(GlyphField.Scale)[i] *= 1 - Overshoot(left);
                    break;
                case "slide":
                    glyphs.Change(GlyphField.X)[i] += 8 * left * left * left;
                    break;
            }
        }
    }

    public override double RevealEnd(in GlyphRun run) =>
        run.Reveal.IsTyped(run.Start + run.Length - 1) ? 0 : (run.Length - 1) * _step;

    // From 1 down to 0, passing a little beyond it on the way.
    private static float Overshoot(float left) => left * left * ((3.5f * left) - 2.5f);
}
