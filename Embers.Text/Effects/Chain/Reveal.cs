using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// When each glyph enters and each event is due. One cursor runs through the whole message in reading order, so a typewriter
/// starts when the one before it has finished. It is worked out once, and so does not depend on the frame rate.
/// </summary>
internal sealed class Reveal
{
    private readonly TypewriterEffect?[] _typists;
    private readonly RestingGlyph[] _glyphs;
    private readonly double[] _entersAt;
    private readonly double[] _reachesSpanAt;
    private readonly bool _hasSound;

    /// <param name="spans">The message's spans, for its waits, events and choices.</param>
    /// <param name="source">Its glyphs.</param>
    /// <param name="typists">The innermost typewriter over each glyph; empty if there is none at all.</param>
    public Reveal(ImmutableArray<MessageSpan> spans, GlyphSource source, TypewriterEffect?[] typists)
    {
        _typists = typists;
        _glyphs = source.Glyphs;
        _entersAt = new double[typists.Length];
        _reachesSpanAt = new double[spans.Length];
        List<(string, double)> events = [];
        var phraseEnds = typists.Any(typist => typist?.Pause > 0) ? PhraseEnds.Of(_glyphs) : [];

        // Milliseconds add up exactly where fractions of a second do not.
        double cursor = 0;
        for (var span = 0; span < spans.Length; span++)
        {
            _reachesSpanAt[span] = cursor / 1000;
            cursor += spans[span].Inline is InlineWait wait ? wait.Milliseconds : 0;
            if (spans[span].Inline is InlineEvent raised)
            {
                events.Add((raised.Id, cursor / 1000));
            }

            for (var i = source.SpanStarts[span]; i < Math.Min(source.SpanStarts[span + 1], typists.Length); i++)
            {
                if (typists[i] is { } typist)
                {
                    Seconds = cursor / 1000;
                    _entersAt[i] = Seconds;

                    // A choice appears whole, and stays while the text before it loops.
                    if (spans[span].Style.Choice is not null)
                    {
                        typists[i] = typist.Loops ? null : typist;
                        continue;
                    }

                    cursor += typist.Speed + (typist.Pause > 0 && phraseEnds[i] ? typist.Pause : 0);
                    _hasSound |= typist.Sound is not null;
                }
            }
        }

        Events = [.. events];
        Seconds = Math.Max(Seconds, Events is [.., var last] ? last.Seconds : 0);
    }

    public (string Id, double Seconds)[] Events { get; }

    /// <summary>When the last glyph or event is reached.</summary>
    public double Seconds { get; }

    /// <summary>When the cursor comes to a span.</summary>
    public double Reaches(int span) => _reachesSpanAt[span];

    public bool IsTyped(int glyph) => glyph < _typists.Length && _typists[glyph] is not null;

    /// <summary>The seconds since a glyph entered; less than 0 while it is hidden.</summary>
    public double AgeOf(int glyph, double now) => IsTyped(glyph) ? Clock(_typists[glyph]!, now) - _entersAt[glyph] : now;

    /// <summary>The sound of the last key struck after one instant and up to another, if it has one.</summary>
    public string? SoundBetween(double after, double upTo)
    {
        for (var i = _hasSound ? _typists.Length - 1 : -1; i >= 0; i--)
        {
            if (_typists[i]?.Sound is { } sound
                && !_glyphs[i].IsBlank
                && AgeOf(i, upTo) is >= 0 and var age
                && age < upTo - after - 1e-9)
            {
                return sound;
            }
        }

        return null;
    }

    private double Clock(TypewriterEffect typist, double now) =>
        typist.Loops && double.IsFinite(now) ? now % Math.Max(0.05, Seconds + (typist.Speed / 1000) + typist.ResetDelay) : now;
}
