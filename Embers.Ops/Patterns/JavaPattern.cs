using System.Buffers;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>
/// A regular expression with Java's meaning that cannot hang its caller. It runs in linear time where .NET can do that.
/// One that needs backtracking has a time limit, and is switched off if it keeps running into it.
/// </summary>
internal sealed class JavaPattern
{
    private const int Strikes = 3;
    private const long StrikeMemoryMilliseconds = 60_000;
    private static readonly TimeSpan Limit = TimeSpan.FromMilliseconds(100);
    private static readonly SearchValues<char> OtherLineEnds = SearchValues.Create("\r\u0085\u2028\u2029");

    private readonly string _source;
    private readonly bool _whole;
    private readonly Action<string> _warn;
    private readonly Lazy<Regex> _usual;
    private readonly Lazy<Regex>? _forOtherLineEnds;
    private readonly Lazy<Regex> _backtracking;
    private int _strikes;
    private long _lastStrike;

    private JavaPattern(string source, bool whole, Action<string> warn)
    {
        _source = source;
        _whole = whole;
        _warn = warn;
        var pieces = Read(onlyLineFeeds: true);
        var usual = Join(pieces);
        var exact = Join(Read(onlyLineFeeds: false));
        IsLiteral = !whole && pieces.All(piece => piece.Literal is not null);
        var run = "";
        foreach (var piece in pieces)
        {
            run = piece.Literal is null ? "" : run + piece.Literal;
            Required = run.Length > Required.Length ? run : Required;
        }

        // The linear engine is slow to build and most rules never get past their required text, so only validate now.
        if (!IsLiteral)
        {
            _ = new Regex(exact);
        }

        _backtracking = new(() => new(exact, RegexOptions.CultureInvariant, Limit));
        _usual = new(() => Build(usual));
        _forOtherLineEnds = exact == usual ? null : new(() => Build(exact));
    }

    /// <summary>Text that every match contains. It may be empty.</summary>
    public string Required { get; } = "";

    /// <summary>Whether finding <see cref="Required"/> is all there is to do.</summary>
    public bool IsLiteral { get; }

    /// <summary>
    /// Reads a pattern that must match the whole text, as Java's <c>matches()</c>, or any part, as <c>find()</c>.
    /// </summary>
    public static JavaPattern Parse(string source, bool whole, Place place, Action<FileProblem> report)
    {
        WarnOfLooseAccents(source, place, report);
        try
        {
            return new JavaPattern(source, whole, message => report(place.Warning(message)));
        }
        catch (Exception e) when (e is FormatException or RegexParseException)
        {
            var cause = e is RegexParseException parse ? Choices.Spell(parse.Error).Replace('_', ' ') : e.Message;
            throw place.Failure($"The pattern '{source}' is not valid: {cause}.");
        }
    }

    /// <summary>Text copied on macOS may have é as e and an accent, which looks the same and matches no usual é.</summary>
    public static void WarnOfLooseAccents(string text, Place place, Action<FileProblem> report)
    {
        var withoutSurrogates = string.Concat(text.Where(letter => letter < '\uD800'));
        if (!withoutSurrogates.IsNormalized())
        {
            report(place.Warning($"'{text}' has a letter in two parts, and matches only text that is written in the same way."));
        }
    }

    public bool IsMatch(ReadOnlySpan<char> text)
    {
        if (!text.Contains(Required, StringComparison.Ordinal) || _strikes >= Strikes)
        {
            return false;
        }

        try
        {
            return IsLiteral || RegexFor(text).IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            Strike();
            return false;
        }
    }

    private Regex RegexFor(ReadOnlySpan<char> text)
    {
        // With large classes such as \p{L}, the linear engine misses matches that take in a final line feed.
        if (text.EndsWith('\n'))
        {
            return _backtracking.Value;
        }

        return _forOtherLineEnds is { } exact && text.ContainsAny(OtherLineEnds) ? exact.Value : _usual.Value;
    }

    // A pause of the whole process also looks like a slow match, so old strikes are forgotten.
    private void Strike()
    {
        var now = Environment.TickCount64;
        if (now - Interlocked.Exchange(ref _lastStrike, now) > StrikeMemoryMilliseconds)
        {
            _strikes = 0;
        }

        var strikes = Interlocked.Increment(ref _strikes);
        if (strikes <= Strikes)
        {
            _warn($"The pattern '{_source}' ran for over {Limit.TotalMilliseconds} ms on one text and counts as not matching it."
                + (strikes == Strikes ? " It is switched off until its file is read again." : ""));
        }
    }

    private List<JavaPatternReader.Piece> Read(bool onlyLineFeeds)
    {
        var pieces = new JavaPatternReader(_source, onlyLineFeeds).Read();
        return _whole
            ? pieces
            : [.. pieces.SkipWhile(piece => piece.IsPadding).Reverse().SkipWhile(piece => piece.IsPadding).Reverse()];
    }

    private string Join(List<JavaPatternReader.Piece> pieces) =>
        (_whole ? @"\A" : "") + string.Concat(pieces.Select(piece => piece.Pattern)) + (_whole ? @"\z" : "");

    private static Regex Build(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.CultureInvariant | RegexOptions.NonBacktracking, Limit * 10);
        }
        catch (NotSupportedException)
        {
            return new Regex(pattern, RegexOptions.CultureInvariant, Limit);
        }
    }
}
