using System.Text.RegularExpressions;

namespace Embers.Actors;

/// <summary>Reads the words of one HOCON text, and knows its line.</summary>
internal sealed partial class HoconScanner(string text, string file)
{
    private int _at;
    private int _line = 1;

    public HoconPlace Place => new(file, _line);

    /// <summary>The next character, or NUL at the end.</summary>
    public char Next => IsAtEnd ? '\0' : text[_at];

    public bool IsAtEnd => _at == text.Length;

    public bool IsAtLineEnd => IsAtEnd || Next is '\n' or '#' || Sees("//");

    public string NextInWords => IsAtLineEnd ? "the end of the line" : $"'{Next}'";

    public bool Sees(string expected) => text.AsSpan(_at).StartsWith(expected);

    public bool Take(string expected)
    {
        var isThere = Sees(expected);
        _at += isThere ? expected.Length : 0;
        return isThere;
    }

    public string TakeSpaces() => Take(Spaces()) ?? "";

    /// <summary>Passes over spaces, line ends and comments.</summary>
    public void SkipLines() => Take(Lines());

    public bool TakeInclude() => Take(Include()) is not null;

    public string? TakeWord() => Take(Word());

    public string? TakeQuoted()
    {
        if (Sees("\"\"\""))
        {
            return Take(TripleQuoted())?[3..^3] ?? throw Place.Failure("a \"\"\" is never closed");
        }

        if (Next != '"')
        {
            return null;
        }

        var quoted = Take(Quoted()) ?? throw Place.Failure("a quote is not closed on its line");
        return Escape().Replace(quoted[1..^1], escape => escape.Value[1] switch
        {
            'u' when escape.Length == 6 => $"{(char)Convert.ToInt32(escape.Value[2..], 16)}",
            'n' => "\n",
            'r' => "\r",
            't' => "\t",
            'b' => "\b",
            'f' => "\f",
            '"' or '\\' or '/' => escape.Value[1..],
            _ => throw Place.Failure($@"'{escape}' is no escape; write \\ for a backslash"),
        });
    }

    /// <summary>Reads a key such as <c>a.b."c.d"</c>.</summary>
    public string[] TakePath()
    {
        List<string> path = [];
        do
        {
            string? part = null;
            while ((TakeQuoted() ?? Take(KeyWord()) ?? (part is null ? null : Take(SpacesInKey()))) is { } piece)
            {
                part += piece;
            }

            path.Add(part ?? throw Place.Failure($"a key is expected, and not {NextInWords}"));
        }
        while (Take("."));
        return [.. path];
    }

    [GeneratedRegex(@"\G[^\S\n]+")]
    private static partial Regex Spaces();

    [GeneratedRegex("""\G(?>[^\S\n]+)(?=[^\s{}\[\]:=,#$/\\+])""")]
    private static partial Regex SpacesInKey();

    [GeneratedRegex(@"\G(?>\s+|(?:#|//)[^\n]*)+")]
    private static partial Regex Lines();

    [GeneratedRegex("""\Ginclude[^\S\n]*(?="|\w+\()""")]
    private static partial Regex Include();

    [GeneratedRegex("""\G(?>[^\s"{}\[\]:=,#$/\\]+|/(?!/)|\$(?!\{))+""")]
    private static partial Regex Word();

    [GeneratedRegex("""\G(?>[^\s"{}\[\]:=,#$/\\.+]+|/(?!/))+""")]
    private static partial Regex KeyWord();

    [GeneratedRegex("\\G\"(?>[^\"\\\\\\n]+|\\\\.)*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("\\G\"\"\"(?s:.*?)\"{3,}")]
    private static partial Regex TripleQuoted();

    [GeneratedRegex(@"\\(?:u[0-9A-Fa-f]{4}|.)")]
    private static partial Regex Escape();

    private string? Take(Regex syntax)
    {
        var match = syntax.Match(text, _at);
        _at += match.Length;
        _line += match.ValueSpan.Count('\n');
        return match.Success ? match.Value : null;
    }
}
