using System.Globalization;
using System.Text;

namespace Embers.Render;

/// <summary>The classes of UAX #9, under their short names.</summary>
internal enum BidiClass : byte
{
    L, R, AL, EN, ES, ET, AN, CS, NSM, BN, B, S, WS, ON, LRE, LRO, RLE, RLO, PDF, LRI, RLI, FSI, PDI,
}

/// <summary>The classes of UAX #14 that are left after its rule LB1, and SA.</summary>
internal enum BreakClass : byte
{
    AL, BK, CR, LF, NL, CM, WJ, ZW, GL, SP, ZWJ, B2, BA, BB, HY, CB, CL, CP, EX, IN, NS, OP, QU, IS, NU, PO, PR, SY,
    EB, EM, H2, H3, HL, ID, JL, JV, JT, RI, SA,
}

[Flags]
internal enum CharacterFlags : byte
{
    None = 0,
    WideBracket = 1,
    FutureEmoji = 2,
    EmojiByDefault = 4,
    Invisible = 8,
    JoinsBefore = 16,
    JoinsAfter = 32,
}

/// <summary>
/// What layout needs of the Unicode Character Database and the runtime lacks. scripts/unicode-table writes the data.
/// </summary>
internal readonly record struct CharacterProperties(BidiClass Bidi, BreakClass Break, CharacterFlags Flags)
{
    private static readonly Table Data = new();

    public static CharacterProperties Of(int codePoint) =>
        codePoint < Data.Direct.Length ? Data.Direct[codePoint] : Data.Search(codePoint);

    /// <summary>The opening bracket of the pair that the character belongs to, or 0.</summary>
    public static int OpenerOf(char bracket) => Data.Openers.GetValueOrDefault(bracket);

    /// <summary>The code point that starts here. Half a surrogate pair reads as U+FFFD.</summary>
    public static int CodePointAt(ReadOnlySpan<char> text, int index, out int length)
    {
        Rune.DecodeFromUtf16(text[index..], out var rune, out length);
        return rune.Value;
    }

    public bool Has(CharacterFlags flag) => (Flags & flag) != 0;

    private sealed class Table
    {
        private readonly List<int> _starts = [];
        private readonly List<CharacterProperties> _ranges = [];

        public Table()
        {
            using var reader = new StreamReader(typeof(Table).Assembly.GetManifestResourceStream("unicode-properties")!);
            while (reader.ReadLine() is { } line)
            {
                switch (line.Split(' '))
                {
                    case ["()", var opener, var closer]:
                        Openers[Hex(opener)] = Hex(opener);
                        Openers[Hex(closer)] = Hex(opener);
                        break;
                    case [not "#" and var start, var bidi, var breaks, var flags]:
                        _starts.Add(Hex(start));
                        _ranges.Add(
                            new(Enum.Parse<BidiClass>(bidi), Enum.Parse<BreakClass>(breaks), Enum.Parse<CharacterFlags>(flags)));
                        break;
                }
            }

            for (var codePoint = 0; codePoint < Direct.Length; codePoint++)
            {
                Direct[codePoint] = Search(codePoint);
            }
        }

        public CharacterProperties[] Direct { get; } = new CharacterProperties[0x800];

        public Dictionary<int, int> Openers { get; } = [];

        public CharacterProperties Search(int codePoint)
        {
            var index = _starts.BinarySearch(codePoint);
            return _ranges[index < 0 ? ~index - 1 : index];
        }

        private static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }
}
