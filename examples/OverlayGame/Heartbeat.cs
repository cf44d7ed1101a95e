using System.Numerics;
using Embers.Text;

namespace OverlayGame;

/// <summary>The game's own effect: a swell that runs along the text, and glows as it passes.</summary>
internal sealed class Heartbeat(float amount) : IGlyphEffect
{
    public static EffectDefinition Definition { get; } = new(
        "heartbeat",
        "A swell runs along the text.",
        [EffectParameter.Number("a", 0.25f, 0, 2, "How much a glyph swells.")],
        given => new Heartbeat(given.Number("a")))
    {
        Moves = true,
    };

    public void Apply(ref Glyph glyph)
    {
        var along = (float)(glyph.Seconds % 1.5) * 30;
        var beat = MathF.Max(0, 1 - (MathF.Abs(along - 3 - glyph.Index) / 3));
        glyph.Scale *= 1 + (amount * beat);
        glyph.AddLayer(new GlyphLayer(new Vector4(glyph.Color, beat)) { Glow = 3 });
    }
}
