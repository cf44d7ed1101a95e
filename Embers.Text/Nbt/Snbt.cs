using System.Globalization;
using System.Text;

namespace Embers.Text;

/// <summary>A value as Minecraft's commands write it. Exactly one of <see cref="Text"/> and the two collections is set.</summary>
internal sealed class SnbtValue
{
    /// <summary>A string, or a number or a bare word as it is written.</summary>
    public string? Text { get; init; }

    public bool IsQuoted { get; init; }

    public List<SnbtValue>? Items { get; init; }

    /// <summary>Keys ignore case.</summary>
    public Dictionary<string, SnbtValue>? Members { get; init; }

    /// <summary>Reads <c>2</c>, <c>1.5f</c>, <c>1b</c> and <c>0xFF0000</c>.</summary>
    public double? Number
    {
        get
        {
            if (Text is ['0', 'x' or 'X', .. var hex])
            {
                var isHex = uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bits);
                return isHex ? bits : null;
            }

            var digits = Text is [.., var last] && "bslfdBSLFD".Contains(last, StringComparison.Ordinal) ? Text[..^1] : Text;
            var isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && double.IsFinite(number) ? number : null;
        }
    }

    /// <summary>Reads <c>true</c>, <c>false</c> and any number.</summary>
    public bool? Flag => Number switch
    {
        { } number => number != 0,
        null => bool.TryParse(Text, out var flag) ? flag : null,
    };

    public SnbtValue? this[string key] => Members?.GetValueOrDefault(key);
}

/// <summary>Reads NBT as text, of which JSON is a subset: keys and words may be bare, and quotes single.</summary>
internal sealed class Snbt
{
    public const int MaxDepth = 64;

    private readonly string _text;
    private int _at;

    private Snbt(string text) => _text = text;

    private char Next => _at < _text.Length ? _text[_at] : '\0';

    /// <exception cref="FormatException">The text is not one value. The message says where.</exception>
    /// <exception cref="EmbersException">It is nested too deeply.</exception>
    public static SnbtValue Parse(string text)
    {
        var reader = new Snbt(text);
        var value = reader.ReadValue(0);
        reader.SkipSpace();
        return reader._at == text.Length ? value : throw reader.Expected("the end");
    }

    private SnbtValue ReadValue(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new EmbersException($"The text component or NBT is nested more than {MaxDepth} deep.");
        }

        if (Take('{'))
        {
            return ReadCompound(depth);
        }

        if (Take('['))
        {
            return ReadList(depth);
        }

        var isQuoted = Next is '"' or '\'';
        return new() { Text = ReadWord(isKey: false), IsQuoted = isQuoted };
    }

    private SnbtValue ReadCompound(int depth)
    {
        var members = new Dictionary<string, SnbtValue>(StringComparer.OrdinalIgnoreCase);
        while (!Take('}'))
        {
            var key = ReadWord(isKey: true);
            var value = Take(':') ? ReadValue(depth + 1) : throw Expected("a colon");
            if (value is not { Text: "null", IsQuoted: false })
            {
                members[key] = value;
            }

            EndEntry('}');
        }

        return new() { Members = members };
    }

    private SnbtValue ReadList(int depth)
    {
        // An array of numbers starts with their type, as in [I;1,2].
        if (_text.AsSpan(_at) is ['B' or 'I' or 'L', ';', ..])
        {
            _at += 2;
        }

        List<SnbtValue> items = [];
        while (!Take(']'))
        {
            items.Add(ReadValue(depth + 1));
            EndEntry(']');
        }

        return new() { Items = items };
    }

    private void EndEntry(char closer)
    {
        if (!Take(',') && Next != closer)
        {
            throw Expected($"a comma or {closer}");
        }
    }

    private string ReadWord(bool isKey)
    {
        if (Next is '"' or '\'')
        {
            return ReadQuoted();
        }

        var start = _at;
        while (char.IsAsciiLetterOrDigit(Next) || Next is '_' or '-' or '.' or '+' || (!isKey && Next is '#' or ':' or '/'))
        {
            _at++;
        }

        return _at > start ? _text[start.._at] : throw Expected(isKey ? "a key" : "a value");
    }

    private string ReadQuoted()
    {
        var quote = Next;
        var value = new StringBuilder();
        for (_at++; _at < _text.Length; _at++)
        {
            if (Next == quote)
            {
                _at++;
                return value.ToString();
            }

            value.Append(Next == '\\' ? ReadEscape() : Next);
        }

        throw Expected("a closing quote");
    }

    // It leaves the position on the escape's last character.
    private char ReadEscape()
    {
        if (UnicodeEscape(_text.AsSpan(_at)) is { } unit)
        {
            _at += 5;
            return unit;
        }

        _at++;
        return Next switch
        {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\b',
            'f' => '\f',
            var same => same,
        };
    }

    /// <summary>The character of the six-character escape, such as <c>\u00A7</c>, that the text starts with.</summary>
    public static char? UnicodeEscape(ReadOnlySpan<char> text) =>
        text is ['\\', 'u', _, _, _, _, ..]
        && ushort.TryParse(text[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var unit)
            ? (char)unit
            : null;

    private bool Take(char wanted)
    {
        SkipSpace();
        var isNext = Next == wanted;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    private void SkipSpace()
    {
        while (char.IsWhiteSpace(Next))
        {
            _at++;
        }
    }

    private FormatException Expected(string what) => new($"expected {what} at character {Math.Min(_at, _text.Length) + 1}");
}
