using System.Collections.Frozen;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>
/// Chooses one frame's colours, by splitting the set of colours with the greatest error until the palette is full.
/// </summary>
internal sealed class GifPalette(IReadOnlyList<uint> exactColors)
{
    /// <summary>The transparent index, through which the frame before shows.</summary>
    public const byte Unchanged = 0;

    // A set whose colours are this close, squared, to their mean is left whole: fewer colours compress better.
    private const float CloseEnough = 12;

    private readonly FrozenDictionary<uint, byte> _exact = Enumerable
        .Range(0, exactColors.Count)
        .ToFrozenDictionary(i => exactColors[i], i => (byte)(i + 1));
    private readonly uint[] _colors = [0, .. exactColors, .. new uint[255 - exactColors.Count]];

    // A bin is a colour cut to six bits a channel. It holds the sum of its pixels, and in W their number.
    private readonly Vector4[] _sums = new Vector4[1 << 18];
    private readonly byte[] _indices = new byte[1 << 18];
    private readonly List<int> _bins = [];

    public bool IsExact(uint pixel) => _exact.ContainsKey(pixel);

    public void Count(uint pixel)
    {
        if (!IsExact(pixel))
        {
            ref var sum = ref _sums[BinOf(pixel)];
            if (sum.W == 0)
            {
                _bins.Add(BinOf(pixel));
            }

            // Beyond this many pixels a float would lose the sum's low digits, and the mean is settled.
            sum += sum.W < 1 << 16 ? new Vector4((byte)pixel, (byte)(pixel >> 8), (byte)(pixel >> 16), 1) : default;
        }
    }

    /// <summary>The palette for the pixels counted since the last one.</summary>
    public ReadOnlySpan<uint> Choose()
    {
        var open = new PriorityQueue<Set, float>();
        var sets = new List<Set>();
        void Keep(Set set)
        {
            if (set.Length > 1 && set.Variance.X + set.Variance.Y + set.Variance.Z > CloseEnough)
            {
                open.Enqueue(set, -(set.Variance.X + set.Variance.Y + set.Variance.Z) * MathF.Sqrt(set.Pixels));
            }
            else if (set.Length > 0)
            {
                sets.Add(set);
            }
        }

        Keep(Measure(0, _bins.Count));
        while (open.Count + sets.Count < 255 - _exact.Count && open.TryDequeue(out var worst, out _))
        {
            var lower = Partition(worst);
            Keep(Measure(worst.Start, lower));
            Keep(Measure(worst.Start + lower, worst.Length - lower));
        }

        var count = 1 + _exact.Count;
        foreach (var set in sets.Concat(open.UnorderedItems.Select(item => item.Element)))
        {
            foreach (var bin in CollectionsMarshal.AsSpan(_bins).Slice(set.Start, set.Length))
            {
                _indices[bin] = (byte)count;
                _sums[bin] = default;
            }

            _colors[count++] = Pixel.Pack(new Vector4(set.Mean / 255, 1));
        }

        _bins.Clear();
        return _colors.AsSpan(0, count);
    }

    public byte IndexOf(uint pixel) => _exact.TryGetValue(pixel, out var index) ? index : _indices[BinOf(pixel)];

    private static int BinOf(uint pixel) => (int)(((pixel >> 2) & 0x3F) | ((pixel >> 4) & 0xFC0) | ((pixel >> 6) & 0x3F000));

    private static int WidestChannel(Vector3 variance)
    {
        if (variance.Y >= MathF.Max(variance.X, variance.Z))
        {
            return 1;
        }

        return variance.X >= variance.Z ? 0 : 2;
    }

    private Vector3 ColorOf(int bin) => _sums[bin].AsVector3() / _sums[bin].W;

    private Set Measure(int start, int length)
    {
        var bins = CollectionsMarshal.AsSpan(_bins).Slice(start, length);
        var total = Vector4.Zero;
        var squares = Vector3.Zero;
        foreach (var bin in bins)
        {
            total += _sums[bin];
        }

        var mean = total.AsVector3() / total.W;
        foreach (var bin in bins)
        {
            squares += (ColorOf(bin) - mean) * (ColorOf(bin) - mean) * _sums[bin].W;
        }

        return new Set(start, length, total.W, mean, squares / total.W);
    }

    /// <summary>Moves the colours below the mean of the widest channel to the front, and gives their number.</summary>
    private int Partition(Set set)
    {
        var channel = WidestChannel(set.Variance);
        var bins = CollectionsMarshal.AsSpan(_bins).Slice(set.Start, set.Length);
        var lower = 0;
        for (var i = 0; i < bins.Length; i++)
        {
            if (ColorOf(bins[i])[channel] < set.Mean[channel])
            {
                (bins[i], bins[lower]) = (bins[lower], bins[i]);
                lower++;
            }
        }

        return Math.Clamp(lower, 1, bins.Length - 1);
    }

    private readonly record struct Set(int Start, int Length, float Pixels, Vector3 Mean, Vector3 Variance);
}
