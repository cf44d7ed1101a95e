using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>The named character classes of Java's patterns.</summary>
internal static class JavaClasses
{
    // In the order of UnicodeCategory.
    private static readonly string[] Categories =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');

    private static readonly ConcurrentDictionary<string, CodePointSet> ByCategories = new();

    /// <summary>The POSIX classes: their ASCII ranges, and the property that each becomes under <c>(?U)</c>.</summary>
    private static readonly Dictionary<string, (string Ascii, string? Unicode)> Posix = new()
    {
        ["Lower"] = ("az", "Lowercase"),
        ["Upper"] = ("AZ", "Uppercase"),
        ["ASCII"] = ("\0\x7F", null),
        ["Alpha"] = ("azAZ", "Alphabetic"),
        ["Digit"] = ("09", "Digit"),
        ["Alnum"] = ("azAZ09", "Alnum"),
        ["Punct"] = ("!/:@[`{~", "Punctuation"),
        ["Graph"] = ("!~", "Graph"),
        ["Print"] = (" ~", "Print"),
        ["Blank"] = ("  \t\t", "Blank"),
        ["Cntrl"] = ("\0\x1F\x7F\x7F", "Control"),
        ["XDigit"] = ("09afAF", null),
        ["Space"] = ("  \t\r", "WhiteSpace"),
    };

    /// <summary>The set behind <c>\d</c>, <c>\W</c> and their like, or null for another letter.</summary>
    public static CodePointSet? Shorthand(char letter, bool unicode)
    {
        var set = char.ToLowerInvariant(letter) switch
        {
            'd' => Named("Digit", unicode),
            's' => Named("Space", unicode),
            'w' => unicode ? Of("L M Nd Nl Pc") : CodePointSet.Pairs("azAZ09__"),
            'h' => CodePointSet.Pairs(
                "  \t\t\u00A0\u00A0\u1680\u1680\u180E\u180E\u2000\u200A\u202F\u202F\u205F\u205F\u3000\u3000"),
            'v' => CodePointSet.Pairs("\n\r\u0085\u0085\u2028\u2029"),
            _ => null,
        };
        return char.IsUpper(letter) ? set?.Not() : set;
    }

    /// <summary>The set behind <c>\p{name}</c>, or null if we have none.</summary>
    public static CodePointSet? Named(string name, bool unicode) => name.Split('=') switch
    {
        ["gc" or "general_category", var category] => Category(category),
        ["sc" or "script", var script] => Script(script),
        ["blk" or "block", var block] => Block(block),
        _ when Posix.TryGetValue(name, out var posix) =>
            unicode && posix.Unicode is { } property ? Property(property) : CodePointSet.Pairs(posix.Ascii),
        _ when name.StartsWith("Is", StringComparison.Ordinal) => Category(name[2..]) ?? Property(name[2..]) ?? Script(name[2..]),
        _ when name.StartsWith("In", StringComparison.Ordinal) => Block(name[2..]),
        ["javaWhitespace"] => Of("Z").And(CodePointSet.Pairs("\u00A0\u00A0\u2007\u2007\u202F\u202F").Not())
            .Or(CodePointSet.Pairs("\t\r\x1C\x1F")),
        _ when name.StartsWith("java", StringComparison.Ordinal) => Property(name[4..]),
        _ => Category(name),
    };

    private static CodePointSet? Category(string name) => name switch
    {
        "" => null,
        "LC" => Of("Lu Ll Lt"),
        _ => Categories.Any(category => category.StartsWith(name, StringComparison.Ordinal)) ? Of(name) : null,
    };

    private static CodePointSet? Property(string name) => name.Replace("_", "").ToUpperInvariant() switch
    {
        "ALPHABETIC" or "ALPHA" => Of("L Nl"),
        "ALNUM" => Of("L Nl Nd"),
        "LETTER" => Of("L"),
        "LETTERORDIGIT" => Of("L Nd"),
        "LOWERCASE" or "LOWER" => Of("Ll"),
        "UPPERCASE" or "UPPER" => Of("Lu"),
        "TITLECASE" => Of("Lt"),
        "DIGIT" => Of("Nd"),
        "PUNCTUATION" or "PUNCT" => Of("P"),
        "CONTROL" or "ISOCONTROL" => Of("Cc"),
        "SPACECHAR" => Of("Z"),
        "WHITESPACE" => Of("Z").Or(CodePointSet.Pairs("\t\r\u0085\u0085")),
        "BLANK" => Of("Zs").Or(CodePointSet.Pairs("\t\t")),
        "GRAPH" => Of("Z Cc Cs Cn").Not(),
        "PRINT" => Of("Zl Zp Cc Cs Cn").Not(),
        _ => null,
    };

    // .NET has no table of scripts. These are the letters of the blocks that each script is written in.
    private static CodePointSet? Script(string name) => (name.ToUpperInvariant() switch
    {
        "LATIN" => CodePointSet.Pairs("AZaz\u00AA\u00AA\u00BA\u00BA\u00C0\u02B8\u1E00\u1EFF\uFF21\uFF3A\uFF41\uFF5A"),
        "GREEK" => CodePointSet.Pairs("\u0370\u03E1\u03F0\u03FF\u1F00\u1FFF"),
        "CYRILLIC" => CodePointSet.Pairs("\u0400\u052F"),
        "HEBREW" => CodePointSet.Pairs("\u0590\u05FF"),
        "ARABIC" => CodePointSet.Pairs("\u0600\u06FF\u0750\u077F"),
        "THAI" => CodePointSet.Pairs("\u0E00\u0E7F"),
        "HIRAGANA" => CodePointSet.Pairs("\u3041\u309F"),
        "KATAKANA" => CodePointSet.Pairs("\u30A1\u30FA\u30FD\u30FF"),
        "HANGUL" => CodePointSet.Pairs("\u1100\u11FF\u3131\u318E\uAC00\uD7A3"),
        "HAN" => new CodePointSet((0x3005, 0x3005), (0x3400, 0x4DBF), (0x4E00, 0x9FFF), (0xF900, 0xFAFF), (0x20000, 0x3134F)),
        _ => null,
    })?.And(Of("L"));

    private static CodePointSet? Block(string name)
    {
        try
        {
            var block = new Regex($@"\p{{Is{Regex.Escape(name.Replace("_", "").Replace(" ", ""))}}}");
            return CodePointSet.Where(point => point <= char.MaxValue && block.IsMatch([(char)point]));
        }
        catch (RegexParseException)
        {
            return null;
        }
    }

    private static CodePointSet Of(string prefixes) => ByCategories.GetOrAdd(prefixes, static prefixes =>
    {
        var wanted = Array.ConvertAll(
            Categories, category => prefixes.Split(' ').Any(prefix => category.StartsWith(prefix, StringComparison.Ordinal)));
        return CodePointSet.Where(point => wanted[(int)CharUnicodeInfo.GetUnicodeCategory(point)]);
    });
}
