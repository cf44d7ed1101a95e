using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Embers.Text;

namespace Embers.Native;

/// <summary>
/// What every exported function does at the edge: it finds its viewer, checks its pointers, and lets nothing throw.
/// </summary>
internal static unsafe class Boundary
{
    private static readonly ConcurrentDictionary<ulong, Viewer> Viewers = [];
    private static ulong _lastHandle;

    [ThreadStatic]
    private static PinnedBuffer<byte>? _error;

    public static nint ErrorText => _error?.Address ?? Constant.Empty;

    public static ulong Add(Viewer viewer)
    {
        var handle = Interlocked.Increment(ref _lastHandle);
        Viewers[handle] = viewer;
        return handle;
    }

    public static void Remove(ulong handle) => Viewers.TryRemove(handle, out _);

    /// <summary>Runs a call on a viewer. The arguments are passed along, so that a frame allocates no closure.</summary>
    public static Result Call<T>(ulong handle, T arguments, Action<Viewer, T> call)
    {
        try
        {
            lock (Find(handle).Gate)
            {
                // Another thread may have closed it meanwhile.
                call(Find(handle), arguments);
            }

            return Result.Ok;
        }
        catch (Exception e)
        {
            return Fail(e);
        }
    }

    public static Result Fail(Exception failure)
    {
        var result = failure switch
        {
            ResultException known => known.Result,
            ArgumentException or EmbersException => Result.BadArgument,
            _ => Result.Failed,
        };
        return Fail(result, failure.Message);
    }

    public static Result Fail(Result result, string cause)
    {
        _error ??= new();
        _error.Hold(cause);
        return result;
    }

    public static string TextAt(nint pointer, string name) => Encoding.UTF8.GetString(Utf8At(pointer, name));

    public static ReadOnlySpan<byte> Utf8At(nint pointer, string name)
    {
        var bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)NotNull(pointer, name));
        return Utf8.IsValid(bytes) ? bytes : throw new ArgumentException($"{name} is not UTF-8.");
    }

    public static float Finite(float number, string name) =>
        float.IsFinite(number) ? number : throw new ArgumentException($"{name} is not a finite number.");

    public static nint NotNull(nint pointer, string name) =>
        pointer != 0 ? pointer : throw new ArgumentException($"{name} is NULL.");

    /// <summary>Where a result that the caller must take goes.</summary>
    public static ref T Out<T>(nint pointer, string name)
        where T : unmanaged => ref Unsafe.AsRef<T>((void*)NotNull(pointer, name));

    /// <summary>Gives a result to a caller who wants it.</summary>
    public static void Offer<T>(nint pointer, T value)
        where T : unmanaged
    {
        if (pointer != 0)
        {
            *(T*)pointer = value;
        }
    }

    public static void Offer(nint pointer, bool value) => Offer(pointer, value ? 1 : 0);

    private static Viewer Find(ulong handle) => Viewers.GetValueOrDefault(handle)
        ?? throw new ResultException(Result.BadViewer, $"The viewer {handle} is closed, or was never opened.");
}
