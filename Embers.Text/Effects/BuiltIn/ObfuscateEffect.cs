using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class ObfuscateEffect(EffectArguments given) : RunEffect
{
    private const string Letters = "ABCDEFGHKLNOPRSTUVXYZabcdeghknopqsuvxyz";
    private const string Signs = Letters + "0123456789#$%&?+=<>£¥§µßðþ¿÷";

    private readonly string? _mode = given.Text("mode");
    private readonly string? _direction = given.Text("direction");
    private readonly string _alphabet = given.Text("alphabet") == "readable" ? Letters : Signs;
    private readonly double _seconds = given.Number("speed") / 1000.0;

    // What is hidden stays hidden for a viewer who wants no flashing, but holds still.
    private readonly bool _still = given.NoFlashing;

    public static EffectDefinition Definition { get; } =
        new(
            "obfuscate",
            "Random glyphs that keep the layout still.",
            [
                Choice("mode", ["constant", "reveal", "hide", "random"], "Whether it clears, closes in or flickers.") with
                {
                    IsMain = true,
                },
                Number("speed", 20, 0, 60_000, "Milliseconds a glyph, as it clears or closes in."),
                Choice("direction", ["left", "right", "center", "edges", "random"], "Where that starts."),
                Choice("alphabet", ["minecraft", "readable"], "Letters and signs, or letters alone."),
            ],
            given => new ObfuscateEffect(given));

    public override void Apply(in GlyphRun run)
    {
        var dice = run.Dice(_still ? 0 : 1 / Math.Max(0.05, _seconds));
        var codePoints = run.Glyphs.Change(GlyphField.CodePoint);
        for (var i = run.Start; i < run.End; i++)
        {
            if (run.Glyphs.Resting[i] is { IsBlank: false, IsIcon: false } && IsHidden(run, i))
            {
                codePoints[i] = _alphabet[(int)(Noise.Hash(i, dice) % _alphabet.Length)];
            }
        }
    }

    public override double RevealEnd(in GlyphRun run) =>
        _mode == "reveal" ? (run.Length * _seconds) - run.Reveal.AgeOf(run.Start, 0) : 0;

    private bool IsHidden(in GlyphRun run, int glyph) => _mode switch
    {
        "reveal" => !IsReached(run, glyph),
        "hide" => IsReached(run, glyph),
        "random" => Noise.Unit(glyph, run.Dice(_still ? 0 : 4) + 1) < 0.3f,
        _ => true,
    };

    private bool IsReached(in GlyphRun run, int glyph)
    {
        var index = glyph - run.Start;
        var last = run.Length - 1;
        var turn = _direction switch
        {
            "right" => last - index,
            "center" => Math.Abs((2 * index) - last),
            "edges" => last - Math.Abs((2 * index) - last),
            "random" => (int)(Noise.Unit(glyph, run.Seed) * run.Length),
            _ => index,
        };
        return run.Reveal.AgeOf(run.Start, run.Time.SinceRevealed) >= (turn + 1) * _seconds;
    }
}
