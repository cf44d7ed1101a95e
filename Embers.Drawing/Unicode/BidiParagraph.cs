using static Embers.Render.BidiClass;

namespace Embers.Render;

/// <summary>
/// The embedding level of each UTF-16 unit of a paragraph, by UAX #9. Comments name its rules. Odd is right to left.
/// </summary>
internal sealed class BidiParagraph
{
    private const int MaxDepth = 125;

    private readonly BidiClass[] _original;

    /// <summary>For an isolate's initiator, where its PDI is, or the paragraph's length if it has none.</summary>
    private readonly int[] _isolateEnds = [];

    /// <param name="text">One paragraph.</param>
    /// <param name="level">Its direction, or null to take that of its first strong letter.</param>
    public BidiParagraph(ReadOnlySpan<char> text, int? level = null)
    {
        _original = new BidiClass[text.Length];
        Levels = new byte[text.Length];
        var mixed = level == 1;
        for (int i = 0, length; i < text.Length; i += length)
        {
            // The second half of a pair is a BN, which every rule passes over.
            var type = CharacterProperties.Of(CharacterProperties.CodePointAt(text, i, out length)).Bidi;
            _original[i + length - 1] = BN;
            _original[i] = type;
            mixed |= type is R or AL or AN or >= LRE;
        }

        if (!mixed)
        {
            return;
        }

        _isolateEnds = MatchIsolates();
        Level = (byte)(level ?? FirstStrongLevel(0, text.Length));
        ResolveSequences(text, ResolveExplicit());
        ResetWhiteSpace();
    }

    public byte Level { get; }

    public byte[] Levels { get; }

    /// <summary>L2: fills <paramref name="order"/> with the indexes of one line's levels, from left to right.</summary>
    public static void Reorder(ReadOnlySpan<byte> levels, Span<int> order)
    {
        var highest = 0;
        for (var i = 0; i < levels.Length; i++)
        {
            order[i] = i;
            highest = Math.Max(highest, levels[i]);
        }

        for (var level = highest; level > 0; level--)
        {
            for (int start = 0, end; start < levels.Length; start = end + 1)
            {
                end = start;
                while (end < levels.Length && levels[end] >= level)
                {
                    end++;
                }

                order[start..end].Reverse();
            }
        }
    }

    private static bool IsRemoved(BidiClass type) => type is BN or (>= LRE and <= PDF);

    private static bool OpensIsolate(BidiClass type) => type is LRI or RLI or FSI;

    // BD9
    private int[] MatchIsolates()
    {
        var ends = new int[_original.Length];
        var open = new Stack<int>();
        for (var i = 0; i < _original.Length; i++)
        {
            if (OpensIsolate(_original[i]))
            {
                open.Push(i);
                ends[i] = _original.Length;
            }
            else if (_original[i] == PDI && open.TryPop(out var start))
            {
                ends[start] = i;
            }
        }

        return ends;
    }

    // P2, P3
    private int FirstStrongLevel(int start, int end)
    {
        for (var i = start; i < end; i = OpensIsolate(_original[i]) ? _isolateEnds[i] : i + 1)
        {
            if (_original[i] is L or R or AL)
            {
                return _original[i] == L ? 0 : 1;
            }
        }

        return 0;
    }

    // X1 to X8. Gives the classes after overrides.
    private BidiClass[] ResolveExplicit()
    {
        var types = (BidiClass[])_original.Clone();
        var stack = new Stack<(byte Level, BidiClass? Override, bool IsIsolate)>([(Level, null, false)]);
        var overflowIsolates = 0;
        var overflowEmbeddings = 0;
        var validIsolates = 0;
        for (var i = 0; i < types.Length; i++)
        {
            var type = _original[i];
            var isolates = OpensIsolate(_original[i]);
            if (type == PDI && overflowIsolates > 0)
            {
                overflowIsolates--;
            }
            else if (type == PDI && validIsolates > 0)
            {
                overflowEmbeddings = 0;
                validIsolates--;
                while (!stack.Pop().IsIsolate)
                {
                }
            }

            var top = stack.Peek();
            Levels[i] = type == B ? Level : top.Level;
            types[i] = type == B || IsRemoved(type) ? type : top.Override ?? type;
            if (isolates || type is LRE or LRO or RLE or RLO)
            {
                var odd = type is RLE or RLO or RLI || (type == FSI && FirstStrongLevel(i + 1, _isolateEnds[i]) == 1);
                var next = odd ? (top.Level + 1) | 1 : (top.Level + 2) & ~1;
                if (next <= MaxDepth && overflowIsolates == 0 && overflowEmbeddings == 0)
                {
                    validIsolates += isolates ? 1 : 0;
                    stack.Push(((byte)next, type switch { LRO => L, RLO => R, _ => null }, isolates));
                }
                else if (isolates)
                {
                    overflowIsolates++;
                }
                else if (overflowIsolates == 0)
                {
                    overflowEmbeddings++;
                }
            }
            else if (type == PDF && overflowIsolates == 0)
            {
                if (overflowEmbeddings > 0)
                {
                    overflowEmbeddings--;
                }
                else if (!top.IsIsolate && stack.Count > 1)
                {
                    stack.Pop();
                }
            }
        }

        return types;
    }

    // X9, X10: runs of one level, joined across isolates.
    private void ResolveSequences(ReadOnlySpan<char> text, BidiClass[] types)
    {
        var kept = Enumerable.Range(0, types.Length).Where(i => !IsRemoved(_original[i])).ToArray();
        var embedding = (byte[])Levels.Clone();
        var waiting = new Dictionary<int, (List<int> Members, int Before)>();
        for (var k = 0; k < kept.Length;)
        {
            var level = embedding[kept[k]];
            if (!waiting.Remove(kept[k], out var sequence))
            {
                sequence = ([], k == 0 ? Level : embedding[kept[k - 1]]);
            }

            for (; k < kept.Length && embedding[kept[k]] == level; k++)
            {
                sequence.Members.Add(kept[k]);
            }

            var last = kept[k - 1];
            if (OpensIsolate(_original[last]) && _isolateEnds[last] < types.Length)
            {
                waiting[_isolateEnds[last]] = sequence;
                continue;
            }

            var after = k == kept.Length || OpensIsolate(_original[last]) ? Level : embedding[kept[k]];
            new BidiSequence(sequence.Members, types, level, sequence.Before, after).Resolve(text, Levels);
        }

        for (var i = 0; i < types.Length; i++)
        {
            if (IsRemoved(_original[i]))
            {
                Levels[i] = i == 0 ? Level : Levels[i - 1];
            }
        }
    }

    // L1, for tabs and the paragraph's end. The end of a wrapped line is left to the caller.
    private void ResetWhiteSpace()
    {
        var trailing = true;
        for (var i = _original.Length - 1; i >= 0; i--)
        {
            trailing = _original[i] is S or B || (trailing && _original[i] is WS or BN or >= LRE);
            Levels[i] = trailing ? Level : Levels[i];
        }
    }
}
