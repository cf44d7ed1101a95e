using static Embers.Render.BidiClass;

namespace Embers.Render;

/// <summary>One isolating run sequence of UAX #9, in which numbers, brackets and neutrals take their direction.</summary>
internal sealed class BidiSequence(List<int> members, BidiClass[] paragraph, byte level, int levelBefore, int levelAfter)
{
    private const int MaxOpenBrackets = 63;

    private readonly BidiClass[] types = [.. members.Select(i => paragraph[i])];
    private readonly BidiClass embedding = DirectionOf(level);
    private readonly BidiClass start = DirectionOf(Math.Max(level, levelBefore));
    private readonly BidiClass end = DirectionOf(Math.Max(level, levelAfter));

    public void Resolve(ReadOnlySpan<char> text, byte[] levels)
    {
        ResolveWeak();
        foreach (var (open, close) in PairBrackets(text))
        {
            ResolveBrackets(open, close);
        }

        ResolveNeutral();

        // I1, I2
        for (var i = 0; i < types.Length; i++)
        {
            levels[members[i]] = (byte)(level + (types[i] == embedding ? 0 : embedding == L && types[i] != R ? 2 : 1));
        }
    }

    private static BidiClass DirectionOf(int level) => level % 2 == 0 ? L : R;

    /// <summary>The direction that a resolved class lends its neighbours, or ON for none.</summary>
    private static BidiClass Strength(BidiClass type) => type switch { L => L, R or EN or AN => R, _ => ON };

    private void ResolveWeak()
    {
        // W1, W2
        var strong = start;
        for (var i = 0; i < types.Length; i++)
        {
            var type = types[i] != NSM ? types[i] : i == 0 ? start : types[i - 1] >= LRI ? ON : types[i - 1];
            strong = type is L or R or AL ? type : strong;
            types[i] = type == EN && strong == AL ? AN : type;
        }

        // W3, W4
        for (var i = 0; i < types.Length; i++)
        {
            var between = i > 0 && i + 1 < types.Length && types[i - 1] == types[i + 1] ? types[i - 1] : ON;
            types[i] = (types[i], between) switch { (AL, _) => R, (ES or CS, EN) => EN, (CS, AN) => AN, var (same, _) => same };
        }

        // W5
        for (var i = 1; i < types.Length; i++)
        {
            types[i] = types[i] == ET && types[i - 1] == EN ? EN : types[i];
        }

        for (var i = types.Length - 2; i >= 0; i--)
        {
            types[i] = types[i] == ET && types[i + 1] == EN ? EN : types[i];
        }

        // W6, W7
        strong = start;
        for (var i = 0; i < types.Length; i++)
        {
            strong = types[i] is L or R ? types[i] : strong;
            types[i] = types[i] switch { ES or ET or CS => ON, EN when strong == L => L, var same => same };
        }
    }

    // BD16
    private List<(int Open, int Close)> PairBrackets(ReadOnlySpan<char> text)
    {
        List<(int Open, int Close)> pairs = [];
        List<(int Opener, int At)> open = [];
        for (var i = 0; i < types.Length; i++)
        {
            // These two pairs of angle brackets are canonically equal.
            var character = text[members[i]] switch { '\u2329' => '\u3008', '\u232A' => '\u3009', var same => same };
            if (types[i] != ON || CharacterProperties.OpenerOf(character) is not (> 0 and var opener))
            {
                continue;
            }

            if (opener == character)
            {
                if (open.Count == MaxOpenBrackets)
                {
                    break;
                }

                open.Add((opener, i));
            }
            else if (open.FindLastIndex(entry => entry.Opener == opener) is >= 0 and var depth)
            {
                pairs.Add((open[depth].At, i));
                open.RemoveRange(depth, open.Count - depth);
            }
        }

        pairs.Sort();
        return pairs;
    }

    // N0
    private void ResolveBrackets(int open, int close)
    {
        var direction = ON;
        for (var i = open + 1; i < close && direction != embedding; i++)
        {
            direction = Strength(types[i]) == ON ? direction : Strength(types[i]);
        }

        if (direction == ON)
        {
            return;
        }

        if (direction != embedding)
        {
            var before = Array.FindLastIndex(types, open, type => Strength(type) != ON);
            direction = before < 0 ? start : Strength(types[before]);
        }

        foreach (var bracket in (ReadOnlySpan<int>)[open, close])
        {
            for (var i = bracket; i == bracket || (i < types.Length && paragraph[members[i]] == NSM); i++)
            {
                types[i] = direction;
            }
        }
    }

    // N1, N2
    private void ResolveNeutral()
    {
        for (int from = 0, to = 0; from < types.Length; from = ++to)
        {
            while (to < types.Length && Strength(types[to]) == ON)
            {
                to++;
            }

            var before = from == 0 ? start : Strength(types[from - 1]);
            var after = to == types.Length ? end : Strength(types[to]);
            types.AsSpan(from..to).Fill(before == after ? before : embedding);
        }
    }
}
