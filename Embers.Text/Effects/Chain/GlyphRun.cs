using System.Numerics;
using System.Runtime.CompilerServices;

namespace Embers.Text;

/// <summary>
/// The two clocks of a message, in seconds. An update that changes the text restarts only the second, and a press that completes
/// the reveal makes it infinite.
/// </summary>
internal readonly record struct EffectTime(double SinceOpened, double SinceRevealed);

/// <summary>The glyphs under one effect in one frame. Enumerating it gives them a vector at a time.</summary>
/// <param name="Glyphs">All the message's glyphs.</param>
/// <param name="Start">The first under the effect.</param>
/// <param name="Length">How many are under it.</param>
/// <param name="Time">The frame's time.</param>
/// <param name="Seed">Made from the message's id.</param>
/// <param name="Reveal">When each glyph enters.</param>
internal readonly record struct GlyphRun(GlyphBuffer Glyphs, int Start, int Length, EffectTime Time, uint Seed, Reveal Reveal)
{
    /// <summary>Just past the last glyph that this frame has room for.</summary>
    public int End => Math.Min(Start + Length, Glyphs.Count);

    /// <summary>
    /// How far through its cycle a loop is, from 0 to 1. It is reduced as a double, so that old messages stay smooth.
    /// </summary>
    public float Phase(float speed, double secondsPerCycle)
    {
        var cycles = Time.SinceOpened * speed / secondsPerCycle;
        return (float)(cycles - Math.Floor(cycles));
    }

    /// <summary>A seed that changes this many times a second.</summary>
    public uint Dice(double perSecond) => Noise.Hash(Seed + (uint)(long)(Time.SinceOpened * Math.Abs(perSecond)));

    public Enumerator GetEnumerator() => new(Glyphs, Start, End);

    public ref struct Enumerator(GlyphBuffer glyphs, int start, int end)
    {
        private readonly ref float _first = ref glyphs.First();
        private readonly int _stride = glyphs.Stride;
        private readonly int _start = start;
        private int _at = start - Vector<float>.Count;

        public readonly GlyphVector Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(glyphs, ref Unsafe.Add(ref _first, _at), _stride, _at, _at - _start, end - _at);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            _at += Vector<float>.Count;
            return _at < end;
        }
    }
}
