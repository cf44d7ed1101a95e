using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>The CPU's form of a fragment shader. Each has a twin in <see cref="GlShaders"/>.</summary>
internal interface IRowShader
{
    /// <summary>Blends over a row of pixels. Texel coordinates count from the quad's <see cref="Quad.TexelFrom"/>.</summary>
    void Shade(Span<uint> row, Vector2 texel, Vector2 step);
}

internal readonly ref struct FieldShader(in Quad quad, DrawTexture texture, float falloff) : IRowShader
{
    private readonly ReadOnlySpan<byte> _texels = texture.PixelsOf(quad.Layer);
    private readonly float _slope = quad.Slope / (255 * 65536);
    private readonly float _bias = quad.Bias;
    private readonly uint _color = quad.Color;
    private readonly Vector2 _from = quad.TexelFrom;

    public void Shade(Span<uint> row, Vector2 texel, Vector2 step)
    {
        var walk = new TexelWalk(texture, _from, texel, step);
        foreach (ref var pixel in row)
        {
            walk.Next(out var top, out var bottom, out var x, out var y);
            var upper = (_texels[top] * (256 - x)) + (_texels[top + 1] * x);
            var lower = (_texels[bottom] * (256 - x)) + (_texels[bottom + 1] * x);
            var coverage = ((int)((upper * (256 - y)) + (lower * y)) * _slope) + _bias;
            if (coverage > 0)
            {
                coverage =
                    coverage >= 1 ? 1
                    : falloff == 1 ? coverage
                    : falloff == 2 ? coverage * coverage
                    : MathF.Pow(coverage, falloff);
                pixel = Pixel.Over(Pixel.Scale(_color, (uint)float.ConvertToIntegerNative<int>((coverage * 255) + 0.5f)), pixel);
            }
        }
    }
}

internal readonly ref struct ImageShader(in Quad quad, DrawTexture texture) : IRowShader
{
    private readonly ReadOnlySpan<uint> _texels = MemoryMarshal.Cast<byte, uint>(texture.PixelsOf(quad.Layer));
    private readonly uint _color = quad.Color;
    private readonly Vector2 _from = quad.TexelFrom;

    public void Shade(Span<uint> row, Vector2 texel, Vector2 step)
    {
        var walk = new TexelWalk(texture, _from, texel, step);
        foreach (ref var pixel in row)
        {
            walk.Next(out var top, out var bottom, out var x, out var y);
            var color = (x | y) == 0
                ? _texels[top]
                : Pixel.Mix(Pixel.Mix(_texels[top], _texels[top + 1], x), Pixel.Mix(_texels[bottom], _texels[bottom + 1], x), y);
            pixel = Pixel.Over(_color == Pixel.White ? color : Pixel.Multiply(color, _color), pixel);
        }
    }
}

internal readonly struct BoxShader(Quad quad, Vector2 halfSize) : IRowShader
{
    public void Shade(Span<uint> row, Vector2 texel, Vector2 step)
    {
        var start = quad.TexelFrom + texel;
        var corner = halfSize - new Vector2(quad.Radius);
        for (var i = 0; i < row.Length; i++)
        {
            var place = start + (step * i);
            var beyond = Vector2.Abs(place) - corner;
            var inside = quad.Radius - (beyond is { X: > 0, Y: > 0 } ? beyond.Length() : float.MaxNative(beyond.X, beyond.Y));
            var coverage = Saturate(inside + 0.5f) - (quad.Stroke > 0 ? Saturate(inside + 0.5f - quad.Stroke) : 0);
            if (coverage > 0)
            {
                var color = Pixel.Mix(quad.Color, quad.BottomColor, (uint)(Saturate(((place.Y / quad.TexelTo.Y) + 1) / 2) * 256));
                row[i] = Pixel.Over(coverage == 1 ? color : Pixel.Scale(color, (uint)((coverage * 255) + 0.5f)), row[i]);
            }
        }
    }

    private static float Saturate(float value) => float.ClampNative(value, 0, 1);
}

/// <summary>
/// Steps through a texture for bilinear sampling, in fixed point, so that a sprite's place in the atlas changes no pixel.
/// </summary>
internal struct TexelWalk(DrawTexture texture, Vector2 from, Vector2 start, Vector2 step)
{
    private const int Bits = 24;

    private readonly int _width = texture.Width;
    private readonly long _lastU = ((long)(texture.Width - 1) << Bits) - 1;
    private readonly long _lastV = ((long)(texture.Height - 1) << Bits) - 1;
    private readonly long _stepU = Fixed(step.X);
    private readonly long _stepV = Fixed(step.Y);
    private long _u = Fixed(from.X) + Fixed(start.X - 0.5f);
    private long _v = Fixed(from.Y) + Fixed(start.Y - 0.5f);

    /// <summary>
    /// The indices of the upper and lower left texels, and the weights, from 0 to 256, of the right and lower ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Next(out int top, out int bottom, out uint x, out uint y)
    {
        const long Half = 1 << (Bits - 9), Fraction = (1 << Bits) - 1;
        var u = Math.Min(Math.Max(_u, 0), _lastU);
        var v = Math.Min(Math.Max(_v, 0), _lastV);
        top = ((int)(v >> Bits) * _width) + (int)(u >> Bits);
        bottom = top + _width;
        x = (uint)(((u & Fraction) + Half) >> (Bits - 8));
        y = (uint)(((v & Fraction) + Half) >> (Bits - 8));
        _u = _u + _stepU;
        _v = _v + _stepV;
    }

    private static long Fixed(float texels) => (long)(texels * (1 << Bits));
}
