using static Embers.Render.BreakClass;

namespace Embers.Render;

/// <summary>Where a line may end, by UAX #14 with the rule for numbers from its example 7. Comments name its rules.</summary>
internal struct LineBreaks
{
    private CharacterProperties _last;
    private BreakClass _beforeLast;
    private BreakClass _beforeSpaces;
    private bool _isInNumber;
    private bool _endsNumber;
    private bool _hasOpenFlag;

    /// <summary>For each UTF-16 unit, whether a line may start with it.</summary>
    public static bool[] Find(string text)
    {
        var allowed = new bool[text.Length];
        var state = default(LineBreaks);
        var afterJoiner = false;
        var needsDictionary = false;
        for (int i = 0, length; i < text.Length; i += length)
        {
            var next = CharacterProperties.Of(CharacterProperties.CodePointAt(text, i, out length));
            var type = next.Break;
            needsDictionary |= type == SA;

            // LB9: a mark is part of what it follows. LB10: with nothing to follow, it is a letter.
            if (i == 0 || type is not (CM or ZWJ) || EndsLine(state._last.Break) || state._last.Break is SP or ZW)
            {
                next = type is CM or ZWJ or SA ? next with { Break = AL } : next;
                allowed[i] = i > 0 && !afterJoiner && state.Allows(next, text.AsSpan(i + length));
                state.Pass(next);
            }

            afterJoiner = type == ZWJ;
        }

        if (needsDictionary)
        {
            DictionaryBreaks.Add(text, allowed);
        }

        return allowed;
    }

    public static bool EndsLine(BreakClass type) => type is BK or CR or LF or NL;

    private static bool StartsWithDigit(ReadOnlySpan<char> rest)
    {
        foreach (var rune in rest.EnumerateRunes())
        {
            if (CharacterProperties.Of(rune.Value).Break is not (CM or ZWJ) and var type)
            {
                return type == NU;
            }
        }

        return false;
    }

    private void Pass(CharacterProperties next)
    {
        var type = next.Break;
        _endsNumber = _isInNumber && type is CL or CP;
        _isInNumber = type == NU || (_isInNumber && type is SY or IS);
        _hasOpenFlag = type == RI && !_hasOpenFlag;
        _beforeSpaces = type == SP ? _beforeSpaces : type;
        _beforeLast = _last.Break;
        _last = next;
    }

    private readonly bool Allows(CharacterProperties next, ReadOnlySpan<char> rest) => (_last.Break, next.Break) switch
    {
        (CR, LF) => false, // LB5
        (BK or CR or LF or NL, _) => true, // LB4, LB5
        (_, BK or CR or LF or NL or SP or ZW) => false, // LB6, LB7
        _ when _beforeSpaces == ZW => true, // LB8
        (WJ or GL, _) or (_, WJ) or (not (SP or BA or HY), GL) => false, // LB11 to LB12a
        (_, CL or CP or EX or IS or SY) => false, // LB13
        _ when (_beforeSpaces, next.Break) is (OP, _) or (QU, OP) or (CL or CP, NS) or (B2, B2) => false, // LB14 to LB17
        (SP, _) => true, // LB18
        (QU, _) or (_, QU) => false, // LB19
        (CB, _) or (_, CB) => true, // LB20
        (BB, _) or (_, BA or HY or NS or IN) or (SY, HL) => false, // LB21, LB21b, LB22
        (HY or BA, _) when _beforeLast == HL => false, // LB21a
        _ => !KeepsWordWhole(next, rest),
    };

    private readonly bool KeepsWordWhole(CharacterProperties next, ReadOnlySpan<char> rest) => (_last.Break, next.Break) switch
    {
        (AL or HL or NU, AL or HL or NU) or (IS, AL or HL) => true, // LB23, LB28, LB29
        (PR, ID or EB or EM) or (ID or EB or EM, PO) => true, // LB23a
        (PR or PO, AL or HL) or (AL or HL, PR or PO) => true, // LB24
        (PR or PO or HY, NU) => true, // LB25
        (PR or PO, OP) => StartsWithDigit(rest),
        (_, NU) when _isInNumber => true,
        (_, PR or PO) when _isInNumber || _endsNumber => true,
        (JL, JL or JV or H2 or H3) or (JV or H2, JV or JT) or (JT or H3, JT) => true, // LB26
        (JL or JV or JT or H2 or H3, PO) or (PR, JL or JV or JT or H2 or H3) => true, // LB27
        (AL or HL or NU, OP) => !next.Has(CharacterFlags.WideBracket), // LB30
        (CP, AL or HL or NU) => !_last.Has(CharacterFlags.WideBracket),
        (RI, RI) => _hasOpenFlag, // LB30a
        (_, EM) => _last.Break == EB || _last.Has(CharacterFlags.FutureEmoji), // LB30b
        _ => false,
    };
}
