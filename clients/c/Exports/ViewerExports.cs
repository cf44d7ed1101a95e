using System.Runtime.InteropServices;
using Embers.Render;
using static Embers.Native.Boundary;

namespace Embers.Native;

/// <summary>The functions of embers.h that open a viewer, set it up and hear from it.</summary>
internal static unsafe class ViewerExports
{
    [UnmanagedCallersOnly(EntryPoint = "embers_error_text")]
    public static nint GetErrorText() => ErrorText;

    [UnmanagedCallersOnly(EntryPoint = "embers_version")]
    public static nint GetVersion() => Constant.Version;

    [UnmanagedCallersOnly(EntryPoint = "embers_open")]
    public static Result Open(nint viewer)
    {
        try
        {
            ref var handle = ref Out<ulong>(viewer, "viewer");
            handle = 0;
            OwnFolder.Use();
            WordDictionary.Resources = typeof(ViewerExports).Assembly;
            handle = Add(new Viewer());
            return Result.Ok;
        }
        catch (Exception e)
        {
            return Fail(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "embers_close")]
    public static Result Close(ulong handle) => Call(handle, handle, static (viewer, handle) =>
    {
        Remove(handle);
        viewer.Dispose();
    });

    [UnmanagedCallersOnly(EntryPoint = "embers_load_packs")]
    public static Result LoadPacks(ulong handle, nint paths, int count) => Call(handle, (paths, count), static (viewer, given) =>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(given.count, nameof(count));
        var first = given.count == 0 ? 0 : NotNull(given.paths, "paths");
        var pointers = new ReadOnlySpan<nint>((void*)first, given.count).ToArray();
        viewer.LoadPacks(Array.ConvertAll(pointers, path => TextAt(path, "A path")));
    });

    [UnmanagedCallersOnly(EntryPoint = "embers_set")]
    public static Result Set(ulong handle, nint name, nint value) =>
        Call(handle, (name, value), static (viewer, given) =>
            viewer.Set(TextAt(given.name, "name"), TextAt(given.value, "value")));

    [UnmanagedCallersOnly(EntryPoint = "embers_connect")]
    public static Result Connect(ulong handle, nint url, nint token) => Call(
        handle, (url, token), static (viewer, given) =>
            viewer.Connect(TextAt(given.url, "server_url"), TextAt(given.token, "token")));

    [UnmanagedCallersOnly(EntryPoint = "embers_set_token")]
    public static Result SetToken(ulong handle, nint token) =>
        Call(handle, token, static (viewer, token) => viewer.SetToken(TextAt(token, "token")));

    // A game may ask in each frame, so a connection that is down is not reported by an exception.
    [UnmanagedCallersOnly(EntryPoint = "embers_connection")]
    public static Result GetConnection(ulong handle)
    {
        var state = Result.Ok;
        var called = Call(handle, (nint)(&state), static (viewer, state) =>
        {
            var (result, cause) = viewer.Connection;
            Offer(state, result == Result.Ok ? result : Fail(result, cause));
        });
        return called == Result.Ok ? state : called;
    }

    [UnmanagedCallersOnly(EntryPoint = "embers_preview")]
    public static Result Preview(ulong handle, nint markup) =>
        Call(handle, markup, static (viewer, markup) => viewer.Preview(TextAt(markup, "markup")));

    [UnmanagedCallersOnly(EntryPoint = "embers_poll")]
    public static Result Poll(ulong handle, nint next) =>
        Call(handle, next, static (viewer, next) => Out<Event>(next, "event") = viewer.Events.Take());
}
