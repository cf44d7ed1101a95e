using static Embers.Render.BidiClass;

namespace Embers.Render;

/// <summary>One isolating run sequence of UAX #9, in which numbers, brackets and neutrals take their direction.</summary>
internal sealed class BidiSequence(List<int> members, BidiClass[] paragraph, byte level, int levelBefore, int levelAfter)
{
    private const int MaxOpenBrackets = 63;

    private readonly BidiClass[] _types = [.. members.Select(i => paragraph[i])];
    private readonly BidiClass _embedding = DirectionOf(level);
    private readonly BidiClass _start = DirectionOf(Math.Max(level, levelBefore));
    private readonly BidiClass _end = DirectionOf(Math.Max(level, levelAfter));

    public void Resolve(ReadOnlySpan<char> text, byte[] levels)
    {
        ResolveWeak();
        foreach (var (open, close) in PairBrackets(text))
        {
            ResolveBrackets(open, close);
        }

        ResolveNeutral();

        // I1, I2
        for (var i = 0; i < _types.Length; i++)
        {
            var rise = _types[i] switch
            {
                var type when type == _embedding => 0,
                not R when _embedding == L => 2,
                _ => 1,
            };
            levels[members[i]] = (byte)(level + rise);
        }
    }

    private static BidiClass DirectionOf(int level) => level % 2 == 0 ? L : R;

    /// <summary>The direction that a resolved class lends its neighbours, or ON for none.</summary>
    private static BidiClass Strength(BidiClass type) => type switch { L => L, R or EN or AN => R, _ => ON };

    private void ResolveWeak()
    {
        // W1, W2
        var strong = _start;
        for (var i = 0; i < _types.Length; i++)
        {
            var type = _types[i] switch
            {
                NSM when i == 0 => _start,
                NSM when _types[i - 1] >= LRI => ON,
                NSM => _types[i - 1],
                var own => own,
            };
            strong = type is L or R or AL ? type : strong;
            _types[i] = type == EN && strong == AL ? AN : type;
        }

        // W3, W4
        for (var i = 0; i < _types.Length; i++)
        {
            var between = i > 0 && i + 1 < _types.Length && _types[i - 1] == _types[i + 1] ? _types[i - 1] : ON;
            _types[i] = (_types[i], between) switch { (AL, _) => R, (ES or CS, EN) => EN, (CS, AN) => AN, var (same, _) => same };
        }

        // W5
        for (var i = 1; i < _types.Length; i++)
        {
            _types[i] = _types[i] == ET && _types[i - 1] == EN ? EN : _types[i];
        }

        for (var i = _types.Length - 2; i >= 0; i--)
        {
            _types[i] = _types[i] == ET && _types[i + 1] == EN ? EN : _types[i];
        }

        // W6, W7
        strong = _start;
        for (var i = 0; i < _types.Length; i++)
        {
            strong = _types[i] is L or R ? _types[i] : strong;
            _types[i] = _types[i] switch { ES or ET or CS => ON, EN when strong == L => L, var same => same };
        }
    }

    // BD16
    private List<(int Open, int Close)> PairBrackets(ReadOnlySpan<char> text)
    {
        List<(int Open, int Close)> pairs = [];
        List<(int Opener, int At)> open = [];
        for (var i = 0; i < _types.Length; i++)
        {
            // These two pairs of angle brackets are canonically equal.
            var character = text[members[i]] switch { '\u2329' => '\u3008', '\u232A' => '\u3009', var same => same };
            if (_types[i] != ON || CharacterProperties.OpenerOf(character) is not (> 0 and var opener))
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
        for (var i = open + 1; i < close && direction != _embedding; i++)
        {
            direction = Strength(_types[i]) == ON ? direction : Strength(_types[i]);
        }

        if (direction == ON)
        {
            return;
        }

        if (direction != _embedding)
        {
            var before = Array.FindLastIndex(_types, open, type => Strength(type) != ON);
            direction = before < 0 ? _start : Strength(_types[before]);
        }

        foreach (var bracket in (ReadOnlySpan<int>)[open, close])
        {
            for (var i = bracket; i == bracket || (i < _types.Length && paragraph[members[i]] == NSM); i++)
            {
                _types[i] = direction;
            }
        }
    }

    // N1, N2
    private void ResolveNeutral()
    {
        for (int from = 0, to; from < _types.Length; from = to + 1)
        {
            to = from;
            while (to < _types.Length && Strength(_types[to]) == ON)
            {
                to++;
            }

            var before = from == 0 ? _start : Strength(_types[from - 1]);
            var after = to == _types.Length ? _end : Strength(_types[to]);
            _types.AsSpan(from..to).Fill(before == after ? before : _embedding);
        }
    }
}
