using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>
/// Rewrites a Java pattern in .NET's syntax. A pattern that Java would refuse throws <see cref="FormatException"/>.
/// </summary>
/// <param name="source">The Java pattern.</param>
/// <param name="onlyLineFeeds">Whether the text has no line end but LF, so that .NET's own, faster anchors are right.</param>
internal sealed partial class JavaPatternReader(string source, bool onlyLineFeeds)
{
    private const string LineEnd = @"[\n\r\u0085\u2028\u2029]";
    private const string NotInsideCrLf = @"(?!(?<=\r)\n)";
    private const int MaxDepth = 100;

    private readonly string _text = Quoted().Replace(source, Unquote);
    private readonly Dictionary<string, int> _names = [];
    private readonly SortedSet<int> _referenced = [];
    private string _flags = "";
    private int _at;
    private int _groups;
    private int _depth;

    /// <summary>One atom with its quantifier.</summary>
    /// <param name="Pattern">The same in .NET's syntax.</param>
    /// <param name="Literal">The text that it matches, if there is only one.</param>
    /// <param name="IsPadding">Whether it is like <c>.*</c>, which changes nothing at either end of a search.</param>
    public sealed record Piece(string Pattern, string? Literal = null, bool IsPadding = false);

    /// <summary>How many groups have been read.</summary>
    public int Groups => _groups;

    public int? GroupNamed(string name) => _names.TryGetValue(name, out var group) ? group : null;

    public List<Piece> Read()
    {
        var pieces = ReadChoices();
        if (_at < _text.Length)
        {
            throw new FormatException("a ')' closes no group");
        }

        // Java lets a pattern refer to a group that it lacks, which then never matches. .NET needs the group to exist.
        pieces.AddRange(_referenced.Where(group => group > _groups).Select(group => new Piece($"(?<{group}>){{0}}")));
        return pieces;
    }

    private List<Piece> ReadChoices()
    {
        List<Piece> pieces = [];
        var hasChoices = false;
        while (Peek() is not (-1 or ')'))
        {
            if (Take("|"))
            {
                hasChoices = true;
                pieces.Add(new("|"));
            }
            else if (ReadAtom() is { } atom)
            {
                pieces.Add(Quantify(atom));
            }
        }

        return hasChoices ? [new($"(?:{string.Concat(pieces.Select(piece => piece.Pattern))})")] : pieces;
    }

    private Piece Quantify(Piece atom)
    {
        if (Peek() is not ('*' or '+' or '?' or '{'))
        {
            return atom;
        }

        var count = TakeMatch(Quantifier())
            ?? throw new FormatException(@"a '{' starts no repetition; write \{ for the character");
        var repeated = $"(?:{atom.Pattern}){count}";
        Peek();
        if (Take("+"))
        {
            return new($"(?>{repeated})");
        }

        return new(Take("?") ? repeated + "?" : repeated, IsPadding: count == "*" && _groups == 0);
    }

    private Piece? ReadAtom() =>
        Next() switch
        {
            '(' => ReadGroup(),
            '[' => Match(ReadClass()),
            '.' => Match(
                Has('s') ? CodePointSet.All : CodePointSet.Pairs(Has('d') ? "\n\n" : "\n\n\r\r\u0085\u0085\u2028\u2029").Not()),
            '^' when !Has('m') => new(@"\A"),
            '^' => new(onlyLineFeeds || Has('d') ? @"(?m:^)(?!\z)" : $@"(?:\A|(?<={LineEnd}){NotInsideCrLf})(?!\z)"),
            '$' => End(Has('m')),
            '\\' => ReadEscape(),
            ('*' or '+' or '?') and var sign => throw new FormatException($"'{(char)sign}' has nothing before it to repeat"),
            '{' => Rewound(),
            var point => Match(Folded(point)),
        };

    // Java takes a counted repetition of nothing, as in a{2}{3}, to match the empty text.
    private Piece Rewound()
    {
        _at--;
        return new("");
    }

    private Piece End(bool ofAnyLine) => (HasOneLineEnd: onlyLineFeeds || Has('d'), ofAnyLine) switch
    {
        (true, true) => new("(?m:$)"),
        (true, false) => new("$"),
        (false, true) => new($@"(?={LineEnd}|\z){NotInsideCrLf}"),
        (false, false) => new($@"(?=(?:\r\n|{LineEnd})?\z){NotInsideCrLf}"),
    };

    private Piece? ReadGroup()
    {
        var outer = _flags;
        var open = TakeMatch(PlainGroup());
        if (open is null && Take("?<"))
        {
            if (!_names.TryAdd(ReadName(), _groups + 1))
            {
                throw new FormatException("two groups have one name");
            }
        }
        else if (open is null && Take("?"))
        {
            var change = (TakeMatch(Flags()) ?? "").Replace("U", "Uu").Split('-');
            _flags = string.Concat(_flags.Union(change[0]).Except(change.ElementAtOrDefault(1) ?? ""));
            if (Take(")"))
            {
                return null;
            }

            open = Take(":") ? "?:" : throw new FormatException("'(?' starts no kind of group that Java has");
        }

        if (open is null)
        {
            _groups++;
            open = $"?<{_groups}>";
        }

        var body = string.Concat(Nested(ReadChoices).Select(piece => piece.Pattern));
        _flags = outer;
        return Take(")")
            ? new($"({open}{body})")
            : throw new FormatException(@"a '(' is never closed; write \( for the character");
    }

    private Piece ReadEscape()
    {
        var letter = _at < _text.Length ? _text[_at] : throw new FormatException("it ends with a lone backslash");
        if (!"AGZzbBRk123456789".Contains(letter))
        {
            return Match(ReadClassEscape() ?? Folded(ReadCharacterEscape()));
        }

        _at++;
        return letter switch
        {
            'A' or 'G' => new(@"\A"),
            'Z' => End(ofAnyLine: false),
            'z' or 'b' or 'B' => new($@"\{letter}"),
            'R' => new(@"(?:\r\n|[\n-\r\u0085\u2028\u2029])"),
            'k' => Take("<") && _names.TryGetValue(ReadName(), out var group)
                ? Reference(group)
                : throw new FormatException(@"\k names no earlier group"),
            _ => Reference(ReadGroupNumber(letter - '0')),
        };
    }

    private int ReadGroupNumber(int number)
    {
        while (_at < _text.Length && char.IsAsciiDigit(_text[_at]) && (number * 10) + _text[_at] - '0' <= _groups)
        {
            number = (number * 10) + _text[_at] - '0';
            _at++;
        }

        return number;
    }

    private Piece Reference(int group)
    {
        _referenced.Add(group);
        return new($@"(?{(Has('i') ? "i" : "")}:\k<{group}>)");
    }

    private string ReadName() =>
        TakeMatch(GroupName())?[..^1] ?? throw new FormatException("a group's name must be letters and digits");

    private static Piece Match(CodePointSet set) => set.Only is { } point && Rune.IsValid(point)
        ? new(Regex.Escape(char.ConvertFromUtf32(point)), char.ConvertFromUtf32(point))
        : new(set.ToPattern());

    private T Nested<T>(Func<T> read)
    {
        if (_depth == MaxDepth)
        {
            throw new FormatException($"it nests more than {MaxDepth} deep");
        }

        _depth++;
        var result = read();
        _depth--;
        return result;
    }

    private bool Has(char flag) => _flags.Contains(flag);

    private int Peek()
    {
        if (Has('x'))
        {
            TakeMatch(Commentary());
        }

        return _at < _text.Length ? _text[_at] : -1;
    }

    private int Next()
    {
        var isPair = char.IsSurrogatePair(_text, _at);
        var point = isPair ? char.ConvertToUtf32(_text, _at) : _text[_at];
        _at += isPair ? 2 : 1;
        return point;
    }

    private bool Take(string expected)
    {
        var found = _text.AsSpan(_at).StartsWith(expected);
        _at += found ? expected.Length : 0;
        return found;
    }

    private string? TakeMatch(Regex syntax)
    {
        var match = syntax.Match(_text, _at);
        _at += match.Length;
        return match.Success ? match.Value : null;
    }

    private static string Unquote(Match match) =>
        match.Groups[1] is { Success: true } quoted
            ? string.Concat(
                quoted
                    .Value.EnumerateRunes()
                    .Select(rune => string.Create(CultureInfo.InvariantCulture, $@"\x{{{rune.Value:X}}}")))
            : match.Value;

    [GeneratedRegex(@"\\Q(.*?)(?:\\E|\z)|\\.", RegexOptions.Singleline)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\G(?:[*+?]|\{[0-9]+(?:,[0-9]*)?\})")]
    private static partial Regex Quantifier();

    [GeneratedRegex(@"\G\?(?:[:=!>]|<[=!])")]
    private static partial Regex PlainGroup();

    [GeneratedRegex(@"\G[idmsuxU]*(?:-[idmsuxU]*)?")]
    private static partial Regex Flags();

    [GeneratedRegex(@"\G[a-zA-Z][a-zA-Z0-9]*>")]
    private static partial Regex GroupName();

    [GeneratedRegex(@"\G(?:[ \t-\r]|#[^\n\r]*)*")]
    private static partial Regex Commentary();
}
