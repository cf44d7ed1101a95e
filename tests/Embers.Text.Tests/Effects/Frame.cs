namespace Embers.Text.Tests;

/// <summary>Runs a message's effects with no fonts.</summary>
internal static class Frame
{
    public static EffectChain Chain(Message message, ChainOptions options = null, string id = "id") =>
        new(message.Spans, id, GlyphSource.Unshaped(message.Spans), options ?? new(EffectRegistry.Shared));

    public static GlyphBuffer Of(Message message, double seconds, ChainOptions options = null, string id = "id")
    {
        var chain = Chain(message, options, id);
        chain.Run(new(seconds, seconds));
        return chain.Glyphs;
    }

    public static GlyphBuffer Of(string markup, double seconds = 0, ChainOptions options = null) =>
        Of(Message.FromMarkup(markup), seconds, options);

    /// <summary>One field of one glyph over six seconds.</summary>
    public static float[] Track(string markup, GlyphField field, int glyph = 0, ChainOptions options = null, double from = 0)
    {
        var chain = Chain(Message.FromMarkup(markup), options);
        return [.. Enumerable.Range(0, 600).Select(step =>
        {
            chain.Run(new(from + (step / 100.0), from + (step / 100.0)));
            return chain.Glyphs[field][glyph];
        })];
    }

    public static float LargestStep(this float[] track) => track.Zip(track.Skip(1), (a, b) => Math.Abs(a - b)).Max();

    /// <summary>The text with hidden glyphs as _ and scrambled ones as ?.</summary>
    public static string Visible(string markup, double seconds)
    {
        var glyphs = Of(markup, seconds);
        return string.Concat(
            glyphs.Resting.Select(
                (glyph, i) =>
                    glyphs[GlyphField.Alpha][i] == 0 ? "_"
                    : glyphs[GlyphField.CodePoint][i] != glyph.CodePoint ? "?"
                    : char.ConvertFromUtf32(glyph.CodePoint)));
    }
}
