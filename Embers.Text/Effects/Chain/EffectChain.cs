using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>A message's effects, made once and run on its glyphs in every frame. Running them allocates nothing.</summary>
internal sealed class EffectChain
{
    private static readonly GlyphField[] Pose = [GlyphField.X, GlyphField.Y, GlyphField.Rotation, GlyphField.Scale];

    private readonly List<(RunEffect Effect, EffectRange EffectRange)> _links = [];
    private readonly int[] _joined;
    private readonly uint _seed;
    private readonly Action<string> _warn;

    public EffectChain(ImmutableArray<MessageSpan> spans, string id, GlyphSource source, ChainOptions options)
    {
        Glyphs = new GlyphBuffer(source.Glyphs);
        _seed = Noise.SeedOf(id);
        _warn = options.Warn;
        _joined = [.. Enumerable.Range(0, source.Glyphs.Length).Where(i => i > 0 && source.Glyphs[i].JoinsPrevious)];
        for (var span = 0; span < spans.Length; span++)
        {
            Glyphs.SetRestingColor(
                source.SpanStarts[span],
                source.SpanStarts[span + 1],
                spans[span].Style.Color ?? Rgba.White);
        }

        TypewriterEffect?[] typists = [];
        foreach (var range in EffectRanges.Of(spans, source.SpanStarts, options))
        {
            if (Create(range, options) is { } effect)
            {
                _links.Add((effect, range));
                if (effect is TypewriterEffect typist)
                {
                    typists = typists.Length > 0 ? typists : new TypewriterEffect?[source.Glyphs.Length];
                    typists.AsSpan(range.Start..range.End).Fill(typist);
                }
            }
        }

        Reveal = new(spans, source, typists);
        foreach (var (effect, range) in _links)
        {
            effect.Prepare(RunOf(range, default));
        }

        RevealSeconds = Math.Max(Reveal.Seconds, spans.IsEmpty ? 0 : RevealedBefore(spans.Length - 1, source.Glyphs.Length));
    }

    public GlyphBuffer Glyphs { get; }

    public Reveal Reveal { get; }

    /// <summary>When all of the message is revealed, by typewriters and by effects that have a pace of their own.</summary>
    public double RevealSeconds { get; }

    /// <summary>When all that comes before a span, which starts at <paramref name="glyph"/>, is revealed.</summary>
    public double RevealedBefore(int span, int glyph)
    {
        var seconds = Reveal.Reaches(span);
        foreach (var (effect, range) in _links)
        {
            var length = Math.Min(range.End, glyph) - range.Start;
            if (length > 0)
            {
                seconds = Math.Max(seconds, effect.RevealEnd(RunOf(range, default) with { Length = length }));
            }
        }

        return seconds;
    }

    /// <summary>Leaves the state of the first <paramref name="limit"/> glyphs at this time in <see cref="Glyphs"/>.</summary>
    public void Run(EffectTime time, int limit = int.MaxValue)
    {
        Glyphs.Reset(limit);
        for (var i = 0; i < _links.Count; i++)
        {
            var (effect, range) = _links[i];
            try
            {
                if (range.Start < Glyphs.Count)
                {
                    effect.Apply(RunOf(range, time));
                }
            }
            catch (Exception e) when (effect is PerGlyphEffect)
            {
                _warn(Failure(range, e));
                _links.RemoveAt(i);
                i--;
            }
        }

        KeepJoined();
    }

    private static string Failure(EffectRange range, Exception e) =>
        $"The effect '{range.Definition.Name}' failed, and its text is drawn without it: {e.GetType().Name}: {e.Message}";

    private RunEffect? Create(EffectRange range, ChainOptions options)
    {
        var definition = range.Definition;
        var arguments = EffectArguments.Bind(
            definition.Name, definition.Parameters, EffectString.ValuesOf(range.Effect), new());
        arguments.ReducedMotion = options.ReducedMotion;
        arguments.NoFlashing = options.NoFlashing;
        try
        {
            return definition.Create(arguments);
        }
        catch (Exception e) when (!EffectRegistry.IsBuiltIn(definition.Name))
        {
            _warn(Failure(range, e));
            return null;
        }
    }

    private GlyphRun RunOf(EffectRange range, EffectTime time) =>
        new(Glyphs, range.Start, range.End - range.Start, time, _seed, Reveal);

    // Letters whose strokes meet move as the first of them does, whatever the effect.
    private void KeepJoined()
    {
        foreach (var field in Pose)
        {
            if (_joined.Length > 0 && Glyphs.IsChanged(field))
            {
                var values = Glyphs.Change(field);
                for (var i = 0; i < _joined.Length && _joined[i] < Glyphs.Count; i++)
                {
                    values[_joined[i]] = values[_joined[i] - 1];
                }
            }
        }
    }
}
