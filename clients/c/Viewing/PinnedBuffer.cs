using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Embers.Native;

/// <summary>Memory that C may point into, since the collector never moves it. It is reused, and only grows.</summary>
internal sealed class PinnedBuffer<T>
    where T : unmanaged
{
    private T[] _items = GC.AllocateUninitializedArray<T>(1, pinned: true);

    public nint Address => Marshal.UnsafeAddrOfPinnedArrayElement(_items, 0);

    /// <summary>Room for this many items. What was there before is lost.</summary>
    public Span<T> Take(int count)
    {
        if (count > _items.Length)
        {
            _items = GC.AllocateUninitializedArray<T>((int)BitOperations.RoundUpToPowerOf2((uint)count), pinned: true);
        }

        return _items.AsSpan(0, count);
    }
}

/// <summary>Text for C.</summary>
internal static class PinnedText
{
    public static nint Hold(this PinnedBuffer<byte> buffer, string text)
    {
        var bytes = buffer.Take(Encoding.UTF8.GetByteCount(text) + 1);
        bytes[Encoding.UTF8.GetBytes(text, bytes)] = 0;
        return buffer.Address;
    }
}
