using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class TypewriterEffect(EffectArguments given) : RunEffect
{
    public double Speed { get; } = given.Number("speed");

    public bool Loops { get; } = given.Flag("loop");

    public double ResetDelay { get; } = given.Number("resetDelay");

    public double Pause { get; } = given.Number("pause");

    public string? Sound { get; } = given.Text("sound");

    public static EffectDefinition Definition { get; } = new(
        "typewriter",
        "Reveals in reading order.",
        [
            Number("speed s", 20, 0, 60_000, "Milliseconds a glyph; 0 is at once.") with { IsMain = true },
            Flag("loop", false, "Start again when it is done."),
            Number("resetDelay", 1, 0, 3600, "The seconds before it starts again."),
            Number("pause", 0, 0, 60_000, "More milliseconds after a phrase, with its closing quotes and brackets."),
            EffectParameter.Text("sound", "What the game's sound callback is given for each key."),
        ],
        given => new TypewriterEffect(given))
    {
        Aliases = ["type"],
    };

    public override void Apply(in GlyphRun run)
    {
        var alpha = run.Glyphs.Change(GlyphField.Alpha);
        for (var i = run.Start; i < run.End; i++)
        {
            alpha[i] = run.Reveal.AgeOf(i, run.Time.SinceRevealed) < 0 ? 0 : alpha[i];
        }
    }
}
