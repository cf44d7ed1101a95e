using System.Numerics;
using System.Runtime.CompilerServices;

namespace Embers.Text;

/// <summary>As many neighbouring glyphs as one vector holds. A write leaves alone any that lie past the end of the run.</summary>
internal readonly ref struct GlyphVector
{
    private readonly GlyphBuffer _glyphs;
    private readonly ref float _first;
    private readonly int _stride;
    private readonly int _slot;
    private readonly int _index;
    private readonly int _left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GlyphVector(GlyphBuffer glyphs, ref float first, int stride, int slot, int index, int left)
    {
        _glyphs = glyphs;
        _first = ref first;
        _stride = stride;
        _slot = slot;
        _index = index;
        _left = left;
    }

    /// <summary>Each glyph's place in its run.</summary>
    public Vector<float> Index => Vector<float>.Indices + new Vector<float>(_index);

    /// <summary>Each glyph's place in its message.</summary>
    public Vector<uint> Slot => Vector<uint>.Indices + new Vector<uint>((uint)_slot);

    public Vector<float> CodePoint => Get(GlyphField.CodePoint);

    public Vector<float> X { get => Get(GlyphField.X); set => Set(GlyphField.X, value); }

    public Vector<float> Y { get => Get(GlyphField.Y); set => Set(GlyphField.Y, value); }

    public Vector<float> Rotation { get => Get(GlyphField.Rotation); set => Set(GlyphField.Rotation, value); }

    public Vector<float> Red { get => Get(GlyphField.Red); set => Set(GlyphField.Red, value); }

    public Vector<float> Green { get => Get(GlyphField.Green); set => Set(GlyphField.Green, value); }

    public Vector<float> Blue { get => Get(GlyphField.Blue); set => Set(GlyphField.Blue, value); }

    public Vector<float> Alpha { get => Get(GlyphField.Alpha); set => Set(GlyphField.Alpha, value); }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Get(GlyphField field) => Vector.LoadUnsafe(ref _first, (nuint)((int)field * _stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(GlyphField field, Vector<float> value)
    {
        if (_left < Vector<float>.Count)
        {
            value = Vector.ConditionalSelect(Vector.LessThan(Vector<int>.Indices, new Vector<int>(_left)), value, Get(field));
        }

        value.StoreUnsafe(ref _first, (nuint)((int)field * _stride));
        if (_index == 0)
        {
            _glyphs.MarkChanged(field);
        }
    }
}
