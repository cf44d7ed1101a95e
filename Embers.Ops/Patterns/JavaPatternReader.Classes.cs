using System.Text.RegularExpressions;

namespace Embers.Ops;

// The part that reads single characters and character classes.
internal sealed partial class JavaPatternReader
{
    private CodePointSet ReadClass()
    {
        var negated = Take("^");
        CodePointSet? common = null;
        CodePointSet? operand = null;
        for (var first = true; Peek() != ']' || first; first = false)
        {
            if (Peek() == -1)
            {
                throw new FormatException(@"a '[' is never closed; write \[ for the character");
            }

            if (Take("&&"))
            {
                common = Intersect(common, operand);
                operand = null;
            }
            else
            {
                var member = Take("[") ? Nested(ReadClass) : ReadClassMember();
                operand = operand?.Or(member) ?? member;
            }
        }

        _at++;
        var set = Intersect(common, operand) ?? throw new FormatException("'&&' has nothing on either side");
        return negated ? set.Not() : set;
    }

    private static CodePointSet? Intersect(CodePointSet? left, CodePointSet? right) =>
        right is null ? left : left?.And(right) ?? right;

    private CodePointSet ReadClassMember()
    {
        var escaped = Take(@"\");
        if (escaped && ReadClassEscape() is { } named)
        {
            return named;
        }

        var from = escaped ? ReadCharacterEscape() : Next();
        if (Peek() != '-' || _at + 1 >= _text.Length || _text[_at + 1] is ']' or '[')
        {
            return Folded(from);
        }

        _at++;
        var to = Take(@"\") ? ReadCharacterEscape() : Next();
        return to >= from
            ? Folded(new CodePointSet((from, to)))
            : throw new FormatException("a range of characters runs backwards");
    }

    /// <summary>After a backslash: the class that it names, or null if it names none.</summary>
    private CodePointSet? ReadClassEscape()
    {
        if (TakeMatch(Property()) is { } property)
        {
            var name = property[1..].Trim('{', '}');
            var set = JavaClasses.Named(name, Has('U'))
                ?? throw new FormatException($@"\p{{{name}}} is not a class that Embers knows");
            if (Has('i') && CasedProperty().IsMatch(name))
            {
                set = name is "Lower" or "Upper" ? JavaClasses.Named("Alpha", Has('U'))! : JavaClasses.Named("LC", true)!;
            }

            return property[0] == 'P' ? set.Not() : set;
        }

        var shorthand = _at < _text.Length && char.IsAscii(_text[_at]) ? JavaClasses.Shorthand(_text[_at], Has('U')) : null;
        _at += shorthand is null ? 0 : 1;
        return shorthand;
    }

    /// <summary>After a backslash: the one character that it stands for.</summary>
    private int ReadCharacterEscape()
    {
        switch (TakeMatch(NumberedCharacter()))
        {
            case ['0', .. var octal]:
                return Convert.ToInt32(octal, 8);
            case ['c', var control]:
                return control ^ 64;
            case ['u', .. var pair] when pair.Length > 4:
                return char.ConvertToUtf32((char)Convert.ToInt32(pair[..4], 16), (char)Convert.ToInt32(pair[^4..], 16));
            case [_, .. var hex]:
                return Convert.ToInt32(hex.Trim('{', '}'), 16) is <= 0x10FFFF and var value
                    ? value
                    : throw new FormatException($@"\x{hex} is past the end of Unicode");
        }

        var point = _at < _text.Length ? Next() : throw new FormatException("it ends with a lone backslash");
        return point switch
        {
            't' => '\t',
            'n' => '\n',
            'r' => '\r',
            'f' => '\f',
            'a' => '\a',
            'e' => '\e',
            <= 0x7F when char.IsAsciiLetterOrDigit((char)point) =>
                throw new FormatException($@"\{(char)point} is not an escape that Embers knows here"),
            _ => point,
        };
    }

    private CodePointSet Folded(int point) => Folded(new CodePointSet((point, point)));

    private CodePointSet Folded(CodePointSet set) => Has('i') ? set.InEitherCase(Has('u')) : set;

    [GeneratedRegex(@"\G[pP](?:\{[^}]*\}|.)")]
    private static partial Regex Property();

    [GeneratedRegex("^(?:Is|java)?(?:L[ult]|(?:Lower|Upper|Title)(?:[cC]ase)?)$")]
    private static partial Regex CasedProperty();

    [GeneratedRegex(@"\G(?:0(?:[0-3][0-7]{2}|[0-7]{1,2})|c.|x[0-9a-fA-F]{2}|x\{[0-9a-fA-F]{1,7}\}"
        + @"|u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|u[0-9a-fA-F]{4})")]
    private static partial Regex NumberedCharacter();
}
