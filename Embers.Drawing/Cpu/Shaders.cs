using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>The CPU's form of a fragment shader. Each has a twin among OpenGL's shaders.</summary>
internal interface IShader
{
    /// <summary>The colours of eight pixels. Texture coordinates count from <see cref="Quad.TexelFrom"/>.</summary>
    Vector256<uint> Shade(Vector256<float> u, Vector256<float> v);
}

/// <summary>Turns the distances of a field or a halo into colours.</summary>
internal readonly struct FieldRamp(in Quad quad, QuadKind kind)
{
    // A sample is a byte times two weights of up to 256 each.
    private readonly float _slope = quad.Slope / (255 * 256 * 256);
    private readonly float _bias = quad.Bias;
    private readonly float _falloff = kind == QuadKind.Halo ? quad.Falloff : 1;
    private readonly uint _color = quad.Color;

    /// <summary>The colours between two rows of samples. <paramref name="down"/> is the weight of the lower, up to 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Between(Vector256<int> upper, Vector256<int> lower, Vector256<int> down)
    {
        var samples = Vector256.ConvertToSingle((upper << 8) + ((lower - upper) * down));
        var coverage = EightPixels.Saturate((samples * _slope) + Vector256.Create(_bias));
        if (_falloff != 1)
        {
            coverage = _falloff == 2 ? coverage * coverage : Power(coverage, _falloff);
        }

        return EightPixels.Cover(Vector256.Create(_color), coverage);
    }

    private static Vector256<float> Power(Vector256<float> values, float power)
    {
        Span<float> results = stackalloc float[EightPixels.Count];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = MathF.Pow(values[i], power);
        }

        return Vector256.Create<float>(results);
    }
}

internal readonly unsafe struct FieldShader(in Quad quad, QuadKind kind, DrawTexture texture, byte* texels) : IShader
{
    private readonly FieldRamp _ramp = new(quad, kind);
    private readonly TexelAxis _columns = new(quad.TexelFrom.X, texture.Width);
    private readonly TexelAxis _rows = new(quad.TexelFrom.Y, texture.Height);
    private readonly int _width = texture.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Shade(Vector256<float> u, Vector256<float> v)
    {
        var offsets = (_rows.Locate(v, out var down) * _width) + _columns.Locate(u, out var right);

        // Each read gives four texels, of which we want two. The lower read starts two early, so that it ends in the texture.
        var upper = TexelAxis.Gather(texels, offsets);
        var lower = TexelAxis.Gather(texels + _width - 2, offsets) >> 16;
        return _ramp.Between(Across(upper.AsInt32(), right), Across(lower.AsInt32(), right), down);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Across(Vector256<int> pairs, Vector256<int> weights)
    {
        var left = pairs & Vector256.Create(255);
        var right = (pairs >> 8) & Vector256.Create(255);
        return (left << 8) + ((right - left) * weights);
    }
}

internal readonly unsafe struct ImageShader(in Quad quad, DrawTexture texture, byte* texels) : IShader
{
    private const int TexelBytes = 4;

    private readonly TexelAxis _columns = new(quad.TexelFrom.X, texture.Width);
    private readonly TexelAxis _rows = new(quad.TexelFrom.Y, texture.Height);
    private readonly int _stride = texture.Width * TexelBytes;
    private readonly uint _tint = quad.Color;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Shade(Vector256<float> u, Vector256<float> v)
    {
        var offsets = (_rows.Locate(v, out var down) * _stride) + (_columns.Locate(u, out var right) * TexelBytes);
        var colors = (right | down) == Vector256<int>.Zero
            ? Exact(offsets)
            : EightPixels.Mix(Across(texels, offsets, right), Across(texels + _stride, offsets, right), down);
        return _tint == Pixel.White ? colors : EightPixels.Multiply(colors, Vector256.Create(_tint));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Across(byte* row, Vector256<int> offsets, Vector256<int> weights) =>
        EightPixels.Mix(TexelAxis.Gather(row, offsets), TexelAxis.Gather(row + TexelBytes, offsets), weights);

    // A backdrop has a texel for each pixel, so its texels lie side by side.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<uint> Exact(Vector256<int> offsets) =>
        offsets == Vector256.Create(offsets[0]) + (EightPixels.Offsets * TexelBytes)
            ? Vector256.Load((uint*)(texels + offsets[0]))
            : TexelAxis.Gather(texels, offsets);
}

/// <summary>Shades a box that has been given its smooth edge.</summary>
internal readonly struct BoxShader(Quad quad, Vector2 halfSize) : IShader
{
    private readonly Vector2 _from = quad.TexelFrom;
    private readonly Vector2 _cornerCentre = halfSize - new Vector2(quad.Radius);
    private readonly float _height = quad.TexelTo.Y - quad.TexelFrom.Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<uint> Shade(Vector256<float> u, Vector256<float> v)
    {
        var x = Vector256.Abs(u + Vector256.Create(_from.X)) - Vector256.Create(_cornerCentre.X);
        var y = Vector256.Abs(v + Vector256.Create(_from.Y)) - Vector256.Create(_cornerCentre.Y);
        var isAtCorner = Vector256.GreaterThan(x, Vector256<float>.Zero) & Vector256.GreaterThan(y, Vector256<float>.Zero);
        var beyond = Vector256.ConditionalSelect(isAtCorner, Vector256.Sqrt((x * x) + (y * y)), Vector256.Max(x, y));
        var inside = Vector256.Create(quad.Radius + 0.5f) - beyond;
        var coverage = EightPixels.Saturate(inside);
        if (quad.Stroke > 0)
        {
            coverage -= EightPixels.Saturate(inside - Vector256.Create(quad.Stroke));
        }

        var down = Vector256.ConvertToInt32Native(EightPixels.Saturate(v / _height) * 256);
        var colors = EightPixels.Mix(Vector256.Create(quad.Color), Vector256.Create(quad.BottomColor), down);
        return EightPixels.Cover(colors, coverage);
    }
}
