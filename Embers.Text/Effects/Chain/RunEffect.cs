namespace Embers.Text;

/// <summary>An effect as the chain runs it: over all its glyphs at once. Each run of text under a tag has its own.</summary>
internal abstract class RunEffect
{
    /// <summary>Called once before the first frame, for whatever does not depend on the time.</summary>
    public virtual void Prepare(in GlyphRun run)
    {
    }

    public abstract void Apply(in GlyphRun run);

    /// <summary>If it reveals at a pace of its own, the second at which its last glyph enters.</summary>
    public virtual double RevealEnd(in GlyphRun run) => 0;
}

/// <summary>Runs a third party's effect a glyph at a time.</summary>
internal sealed class PerGlyphEffect(IGlyphEffect effect) : RunEffect
{
    public override void Apply(in GlyphRun run)
    {
        var glyphs = run.Glyphs;
        var x = glyphs.Change(GlyphField.X);
        var y = glyphs.Change(GlyphField.Y);
        var alpha = glyphs.Change(GlyphField.Alpha);
        var rotation = glyphs.Change(GlyphField.Rotation);
        var scale = glyphs.Change(GlyphField.Scale);
        var top = glyphs.Change(GlyphField.MaskTop);
        var bottom = glyphs.Change(GlyphField.MaskBottom);
        var codePoint = glyphs.Change(GlyphField.CodePoint);
        for (var i = run.Start; i < run.End; i++)
        {
            var glyph = new Glyph
            {
                X = x[i],
                Y = y[i],
                Rotation = rotation[i],
                Scale = scale[i],
                Color = glyphs.ColorOf(i),
                Alpha = alpha[i],
                MaskTop = top[i],
                MaskBottom = bottom[i],
                CodePoint = (int)codePoint[i],
                Index = i - run.Start,
                Count = run.Length,
                Seconds = run.Time.SinceOpened,
                Seed = run.Seed,
                Buffer = glyphs,
                Slot = i,
            };
            effect.Apply(ref glyph);
            x[i] = glyph.X;
            y[i] = glyph.Y;
            rotation[i] = glyph.Rotation;
            scale[i] = glyph.Scale;
            alpha[i] = glyph.Alpha;
            top[i] = glyph.MaskTop;
            bottom[i] = glyph.MaskBottom;
            codePoint[i] = System.Text.Rune.IsValid(glyph.CodePoint) ? glyph.CodePoint : codePoint[i];
            glyphs.SetColor(i, glyph.Color);
        }
    }
}
