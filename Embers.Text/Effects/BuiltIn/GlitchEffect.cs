using System.Numerics;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

internal sealed class GlitchEffect(EffectArguments given) : RunEffect
{
    // Neighbours tear together, as a bad signal would tear them.
    private const int Together = 3;

    private readonly float _speed = given.Number("f");
    private readonly float _tear = given.Number("s");
    private readonly float _jump = given.Number("j");
    private readonly float _blink = given.Number("b");
    private readonly float _offset = given.Number("o");
    private readonly float _fringe = given.Number("c") * 0.4f;
    private readonly int _bands = (int)given.Number("slices");

    public static EffectDefinition Definition { get; } = new(
        "glitch",
        "Horizontal bands tear sideways.",
        [
            Speed(),
            Number("s slice", 0.08f, 0, 1, "The chance of a tear."),
            Number("j jitter", 0.015f, 0, 1, "The chance of a jump."),
            Number("b blink", 0.003f, 0, 1, "The chance of a blink."),
            Number("o offset", 1, 0, 100, "How far bands tear."),
            Number("c chromatic", 0, 0, 10, "The width of a red and a cyan fringe."),
            Number("slices", 2, 2, 5, "The number of bands."),
        ],
        given => new GlitchEffect(given))
    {
        Stage = EffectStage.Layer,
        Moves = true,
        Flashes = true,
    };

    public override void Prepare(in GlyphRun run) => run.Glyphs.Reserve(run.Length * (_bands + 2));

    public override void Apply(in GlyphRun run)
    {
        var glyphs = run.Glyphs;
        var dice = run.Dice(_speed * 10);
        for (var i = run.Start; i < run.End; i++)
        {
            if (Noise.Unit(i, dice + 1) < _jump)
            {
                glyphs.Change(GlyphField.X)[i] += Noise.Signed(i, dice + 2) * 2;
                glyphs.Change(GlyphField.Y)[i] += Noise.Signed(i, dice + 3) * 1.5f;
            }

            if (Noise.Unit(i, dice + 4) < _blink)
            {
                glyphs.Change(GlyphField.Alpha)[i] = 0;
            }

            var group = (i + (int)(dice % Together)) / Together;
            var torn = Noise.Unit(group, dice) < _tear;
            if (_fringe > 0)
            {
                var apart = torn ? _fringe * 2.5f : _fringe;
                glyphs.AddLayer(i, new(new Vector4(1, 0.1f, 0.3f, 0.85f)) { X = -apart });
                glyphs.AddLayer(i, new(new Vector4(0.1f, 0.9f, 1, 0.85f)) { X = apart });
            }

            if (torn)
            {
                Tear(glyphs, i, Noise.Hash(group, dice + 5));
            }
        }
    }

    private void Tear(GlyphBuffer glyphs, int glyph, uint dice)
    {
        glyphs.Change(GlyphField.Torn)[glyph] = 1;
        var top = 0f;
        var side = (dice & 1) == 0 ? 1 : -1;
        for (var band = 1; band <= _bands; band++)
        {
            // The cuts fall where letters have ink, between a quarter and three quarters of the way down the line.
            var bottom = band == _bands ? 1 : 0.25f + (0.55f * (band + (0.3f * Noise.Signed(band, dice))) / _bands);
            var shift = side * _offset * (0.5f + Noise.Unit(band, dice + 1));
            glyphs.AddLayer(glyph, new(new Vector4(glyphs.ColorOf(glyph), 1))
            {
                X = shift,
                MaskTop = top,
                MaskBottom = 1 - bottom,
                InFront = true,
                IsBand = true,
            });
            top = bottom;
            side = -side;
        }
    }
}
