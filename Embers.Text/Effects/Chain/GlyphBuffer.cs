using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Embers.Text;

internal enum GlyphField
{
    X,
    Y,
    Rotation,
    Scale,
    Red,
    Green,
    Blue,
    Alpha,
    MaskTop,
    MaskBottom,

    /// <summary>The code point to draw. A float holds every one exactly.</summary>
    CodePoint,

    /// <summary>1 if bands are drawn in place of the glyph.</summary>
    Torn,
}

/// <summary>How the <c>shadow</c> effect changes the drop shadow. With no colour it is the text's own, darkened.</summary>
internal sealed record ShadowStyle(Vector2 Offset, Vector3? Color, float Alpha);

/// <summary>The state of a message's glyphs in one frame, as one array for each field.</summary>
internal sealed class GlyphBuffer
{
    private const int FieldCount = (int)GlyphField.Torn + 1;
    private const int LayersPerGlyph = 12;

    private readonly float[] _rest;
    private readonly float[] _now;
    private readonly List<(int Glyph, GlyphLayer Layer)> _layers = [];
    private int _changed;

    public GlyphBuffer(RestingGlyph[] glyphs)
    {
        // The padding lets a whole vector be read and written at any glyph.
        Resting = glyphs;
        Count = glyphs.Length;
        Stride = glyphs.Length + Vector<float>.Count;
        _rest = new float[Stride * FieldCount];
        _now = new float[Stride * FieldCount];
        Rest(GlyphField.Scale).Fill(1);
        for (var i = 0; i < glyphs.Length; i++)
        {
            Rest(GlyphField.CodePoint)[i] = glyphs[i].CodePoint;
        }
    }

    public RestingGlyph[] Resting { get; }

    /// <summary>How many glyphs this frame has. The glyph budget may leave out the last ones.</summary>
    public int Count { get; private set; }

    public int Stride { get; }

    /// <summary>Null until a <c>shadow</c> effect sets one.</summary>
    public ShadowStyle?[]? Shadows { get; set; }

    /// <summary>For each glyph, the effect whose colours run through it to its neighbours. Null until there is one.</summary>
    public object?[]? Ramps { get; private set; }

    public ReadOnlySpan<(int Glyph, GlyphLayer Layer)> Layers => CollectionsMarshal.AsSpan(_layers);

    public ReadOnlySpan<float> this[GlyphField field] => _now.AsSpan((int)field * Stride, Resting.Length);

    public int RestingCodePoint(int glyph) => (int)_rest[((int)GlyphField.CodePoint * Stride) + glyph];

    public void SetRestingCodePoint(int glyph, int codePoint) => Rest(GlyphField.CodePoint)[glyph] = codePoint;

    public void SetRestingColor(int start, int end, Rgba color)
    {
        Rest(GlyphField.Red)[start..end].Fill(color.R / 255f);
        Rest(GlyphField.Green)[start..end].Fill(color.G / 255f);
        Rest(GlyphField.Blue)[start..end].Fill(color.B / 255f);
        Rest(GlyphField.Alpha)[start..end].Fill(color.A / 255f);
    }

    /// <summary>
    /// Puts the first <paramref name="count"/> glyphs back at rest. Only the fields that were changed are copied.
    /// </summary>
    public void Reset(int count)
    {
        count = Math.Min(count, Resting.Length);
        for (var field = 0; field < FieldCount; field++)
        {
            if ((_changed & (1 << field)) != 0 || count > Count)
            {
                _rest.AsSpan(field * Stride, count).CopyTo(_now.AsSpan(field * Stride));
            }
        }

        Count = count;
        _changed = 0;
        _layers.Clear();
    }

    public Span<float> Change(GlyphField field)
    {
        MarkChanged(field);
        return _now.AsSpan((int)field * Stride, Resting.Length);
    }

    public bool IsChanged(GlyphField field) => (_changed & (1 << (int)field)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkChanged(GlyphField field) => _changed |= 1 << (int)field;

    public ref float First() => ref MemoryMarshal.GetArrayDataReference(_now);

    public Vector3 ColorOf(int glyph) =>
        new(this[GlyphField.Red][glyph], this[GlyphField.Green][glyph], this[GlyphField.Blue][glyph]);

    public void SetColor(int glyph, Vector3 color)
    {
        Change(GlyphField.Red)[glyph] = color.X;
        Change(GlyphField.Green)[glyph] = color.Y;
        Change(GlyphField.Blue)[glyph] = color.Z;
    }

    /// <summary>Says what paints some glyphs: a ramp of colour, or with null one colour each. The last to say so wins.</summary>
    public void SetRamp(int start, int length, object? ramp)
    {
        if (ramp is not null)
        {
            Ramps ??= new object?[Resting.Length];
        }

        Ramps?.AsSpan(start, length).Fill(ramp);
    }

    public void AddLayer(int glyph, in GlyphLayer layer)
    {
        if (_layers.Count < LayersPerGlyph * Count && !Resting[glyph].IsBlank)
        {
            _layers.Add((glyph, layer));
        }
    }

    /// <summary>Makes room for layers that come and go, so that no later frame has to.</summary>
    public void Reserve(int layers) =>
        _layers.EnsureCapacity(Math.Min(_layers.Capacity + layers, LayersPerGlyph * Resting.Length));

    private Span<float> Rest(GlyphField field)
    {
        MarkChanged(field);
        return _rest.AsSpan((int)field * Stride, Resting.Length);
    }
}
