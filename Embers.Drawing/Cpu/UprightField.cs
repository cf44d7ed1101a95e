using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Embers.Render;

/// <summary>
/// The quick way to draw what most of a frame is: a field or halo that is not turned. All rows of such a quad sample the same
/// columns, so it is drawn in strips eight pixels wide, and a shuffle that is made once for a strip picks the texels out of each
/// row. It gives the very pixels that <see cref="FieldShader"/> does.
/// </summary>
internal static unsafe class UprightField
{
    // A shuffle serves four pixels from this many bytes, so the pixels may be up to four texels apart.
    private const int Window = 16;
    private const int MaxTexelsPerPixel = 4;

    public static bool CanDraw(in Quad quad)
    {
        var texels = quad.TexelTo.X - quad.TexelFrom.X;
        var isUpright = quad.Across.Y == 0 && quad.Down.X == 0;
        return Avx2.IsSupported && isUpright && texels >= 0 && texels < quad.Across.X * MaxTexelsPerPixel;
    }

    [SkipLocalsInit]
    public static void Draw(in Quad quad, QuadKind kind, DrawTexture texture, byte* texels, in Band band)
    {
        var scan = new QuadScan(quad, band);
        var height = scan.Bottom - scan.Top;
        var rowOffsets = stackalloc int[CpuRasterizer.BandHeight + EightPixels.Count];
        var rowWeights = stackalloc int[CpuRasterizer.BandHeight + EightPixels.Count];
        var rows = new TexelAxis(quad.TexelFrom.Y, texture.Height);
        var stride = texture.Width;
        for (var row = 0; row < height; row += EightPixels.Count)
        {
            var (_, v) = scan.TexelsAt(Vector256<int>.Zero, Vector256.Create(scan.Top + row) + EightPixels.Offsets);
            (rows.Locate(v, out var weights) * stride).Store(rowOffsets + row);
            weights.Store(rowWeights + row);
        }

        var ramp = new FieldRamp(quad, kind);
        var columns = new TexelAxis(quad.TexelFrom.X, stride);
        var (left, right) = scan.Columns(scan.Top);
        for (var x = left; x < right; x += EightPixels.Count)
        {
            var (u, _) = scan.TexelsAt(Vector256.Create(x) + EightPixels.Offsets, Vector256<int>.Zero);
            var strip = new Strip(columns.Locate(u, out var weights), weights, stride);
            var shown = EightPixels.First(right - x);
            var room = band.Width - x;
            var target = band.At(x, scan.Top);
            for (var row = 0; row < height; row++)
            {
                var upper = texels + rowOffsets[row];
                var colors = ramp.Between(strip.Sample(upper), strip.Sample(upper + stride), Vector256.Create(rowWeights[row]));
                EightPixels.BlendOver(colors & shown, target, room);
                target += band.Width;
            }
        }
    }

    /// <summary>How eight pixels sample any row of the texture.</summary>
    private readonly struct Strip
    {
        private readonly int _firstWindow;
        private readonly int _secondWindow;
        private readonly Vector256<byte> _shuffle;
        private readonly Vector256<short> _weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Strip(Vector256<int> columns, Vector256<int> weights, int textureWidth)
        {
            _firstWindow = Math.Min(columns[0], textureWidth - Window);
            _secondWindow = Math.Min(columns[4], textureWidth - Window);
            var inWindow = columns - Vector256.Create(Vector128.Create(_firstWindow), Vector128.Create(_secondWindow));

            // Each pixel gets its texel and the next, as two 16-bit numbers. An index of 0x80 gives a byte of zero.
            _shuffle = ((inWindow * 0x00010001).AsUInt32() + Vector256.Create(0x80018000)).AsByte();
            _weights = ((Vector256.Create(256) - weights) | (weights << 16)).AsInt16();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<int> Sample(byte* row)
        {
            var windows = Vector256.Create(Vector128.Load(row + _firstWindow), Vector128.Load(row + _secondWindow));
            return Avx2.MultiplyAddAdjacent(Avx2.Shuffle(windows, _shuffle).AsInt16(), _weights);
        }
    }
}
