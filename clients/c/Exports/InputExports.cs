using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using static Embers.Native.Boundary;

namespace Embers.Native;

/// <summary>The functions of embers.h that take the player's input.</summary>
internal static class InputExports
{
    private const int LongestName = 256;

    [UnmanagedCallersOnly(EntryPoint = "embers_press")]
    public static Result Press(ulong handle, Button button, nint taken) =>
        Call(handle, (button, taken), static (viewer, given) => Offer(given.taken, viewer.Press(given.button)));

    [UnmanagedCallersOnly(EntryPoint = "embers_pointer")]
    public static Result Point(ulong handle, PointerAction action, float x, float y, nint taken) =>
        Call(handle, (action, x, y, taken), static (viewer, given) =>
            Offer(given.taken, viewer.Point(given.action, Finite(given.x, "x"), Finite(given.y, "y"))));

    [UnmanagedCallersOnly(EntryPoint = "embers_scroll")]
    public static Result Scroll(ulong handle, float x, float y, float pixels, nint taken) =>
        Call(handle, (x, y, pixels, taken), static (viewer, given) =>
            Offer(given.taken, viewer.Input.Scroll(Finite(given.x, "x"), Finite(given.y, "y"), Finite(given.pixels, "pixels"))));

    [UnmanagedCallersOnly(EntryPoint = "embers_type")]
    public static Result Type(ulong handle, nint text, nint taken) =>
        Call(handle, (text, taken), static (viewer, given) => Offer(given.taken, viewer.Input.Type(TextAt(given.text, "text"))));

    [UnmanagedCallersOnly(EntryPoint = "embers_place")]
    public static Result Place(ulong handle, nint name, int visible, float x, float y) =>
        Call(handle, (name, visible, x, y), static (viewer, given) =>
        {
            Span<char> name = stackalloc char[LongestName];
            var point = given.visible == 0 ? (Vector2?)null : new Vector2(Finite(given.x, "x"), Finite(given.y, "y"));
            if (!Encoding.UTF8.TryGetChars(Utf8At(given.name, "name"), name, out var length))
            {
                throw new ArgumentException($"A point's name has at most {LongestName} characters.");
            }

            viewer.Place(name[..length], point);
        });
}
