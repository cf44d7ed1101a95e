// libembers for Unity, or any other host of Mono. Put this file in Assets, and the library's folder in Assets/Plugins.
// It keeps to C# 7 and has no unsafe code. embers.h says what each call does, and how long what it gives lasts.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Embers.Unity
{
    public enum Result { Ok, BadArgument, BadViewer, BadPack, NotConnected, Unreachable, Refused, Failed }

    public enum Button { Confirm, Up, Down, PageUp, PageDown, Backspace }

    public enum PointerAction { Move, Down, Up, Cancel }

    public enum TextureSlot { None = -1, R8, Rgba8 }

    public enum ShaderLanguage { Glsl, HlslVertex, HlslPixel }

    public enum EventType { None, Connected, Interrupted, Refused, NeedsToken, Text, Focus, Cue, Sound, Click, Left, Warning }

    /// <summary>One player's screen.</summary>
    public sealed class EmbersViewer : IDisposable
    {
        private readonly ulong _handle;
        private bool _isClosed;

        public EmbersViewer() => Check(Native.embers_open(out _handle));

        public static string Version => Text(Native.embers_version());

        /// <summary>Ok while it is connected.</summary>
        public Result Connection => Native.embers_connection(_handle);

        public static string Shader(ShaderLanguage language) => Text(Native.embers_shader(language));

        public void LoadPacks(params string[] paths)
        {
            var pinned = Array.ConvertAll(paths, path => GCHandle.Alloc(Utf8(path), GCHandleType.Pinned));
            var pointers = Array.ConvertAll(pinned, path => path.AddrOfPinnedObject());
            var result = Native.embers_load_packs(_handle, pointers, paths.Length);
            Array.ForEach(pinned, path => path.Free());
            Check(result);
        }

        public void Set(string name, string value) => Check(Native.embers_set(_handle, Utf8(name), Utf8(value)));

        public void Connect(string serverUrl, string token) =>
            Check(Native.embers_connect(_handle, Utf8(serverUrl), Utf8(token)));

        public void SetToken(string token) => Check(Native.embers_set_token(_handle, Utf8(token)));

        public void Preview(string markup) => Check(Native.embers_preview(_handle, Utf8(markup)));

        /// <summary>Like the other input calls, it gives true if a message took the input.</summary>
        public bool Press(Button button) => Check(Native.embers_press(_handle, button, out var taken)) && taken;

        /// <summary>y counts from the top, so pass Screen.height - Input.mousePosition.y.</summary>
        public bool Pointer(PointerAction action, float x, float y) =>
            Check(Native.embers_pointer(_handle, action, x, y, out var taken)) && taken;

        public bool Scroll(float x, float y, float pixels) =>
            Check(Native.embers_scroll(_handle, x, y, pixels, out var taken)) && taken;

        public bool Type(string text) => Check(Native.embers_type(_handle, Utf8(text), out var taken)) && taken;

        public void Place(string name, bool visible, float x, float y) =>
            Check(Native.embers_place(_handle, Utf8(name), visible, x, y));

        public EmbersFrame Build(int width, int height)
        {
            Check(Native.embers_build(_handle, width, height, out var frame));
            return frame;
        }

        public EmbersFrame BuildReference(string name)
        {
            Check(Native.embers_build_reference(_handle, Utf8(name), out var frame));
            return frame;
        }

        /// <summary>The last frame as premultiplied RGBA, with rows from the top.</summary>
        public void GetPixels(byte[] pixels) => Check(Native.embers_get_pixels(_handle, pixels, (UIntPtr)pixels.Length));

        /// <summary>Copies the last frame into a mesh that you keep, whose arrays grow as they must.</summary>
        public void GetMesh(EmbersMesh mesh)
        {
            Check(Native.embers_get_mesh(_handle, out var native));
            mesh.CopyFrom(native);
        }

        public void ForgetTextures() => Check(Native.embers_forget_textures(_handle));

        /// <summary>Takes the oldest event, or gives false if there is none.</summary>
        public bool Poll(out EmbersEvent next)
        {
            Check(Native.embers_poll(_handle, out var native));
            next = new EmbersEvent(native.Type, Text(native.MessageId), Text(native.Text), native.LateMilliseconds);
            return next.Type != EventType.None;
        }

        public void Dispose()
        {
            if (!_isClosed)
            {
                _isClosed = true;
                Check(Native.embers_close(_handle));
            }
        }

        private static bool Check(Result result) =>
            result == Result.Ok ? true : throw new EmbersException(result, Text(Native.embers_error_text()));

        private static byte[] Utf8(string text) => text == null ? null : Encoding.UTF8.GetBytes(text + "\0");

        private static string Text(IntPtr pointer) =>
            pointer != IntPtr.Zero && Marshal.ReadByte(pointer) == 0 ? "" : Marshal.PtrToStringUTF8(pointer);
    }

    public sealed class EmbersException : Exception
    {
        public EmbersException(Result result, string message) : base(message) => Result = result;

        public Result Result { get; }
    }

    public struct EmbersEvent
    {
        public readonly EventType Type;
        public readonly string MessageId, Text;
        public readonly int LateMilliseconds;

        internal EmbersEvent(EventType type, string messageId, string text, int lateMilliseconds)
        {
            Type = type;
            MessageId = messageId;
            Text = text;
            LateMilliseconds = lateMilliseconds;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct EmbersFrame
    {
        public int Width, Height;
        public bool IsEmpty, IsWaiting, IsTyping;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct EmbersVertex
    {
        public float X, Y, U, V, ShapeX, ShapeY, ShapeZ, ShapeW;
        public byte R, G, B, A;
        public float Kind;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct EmbersBatch
    {
        public int Kind;
        public TextureSlot Texture;
        public int FirstIndex, IndexCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct EmbersUpload
    {
        public TextureSlot Texture;
        private readonly int _isNew;
        public int Width, Height, Layers, Layer, FirstRow, RowCount;

        /// <summary>It lasts until the viewer's next GetMesh.</summary>
        public IntPtr Texels;

        public bool IsNew => _isNew != 0;
    }

    /// <summary>A frame's triangles. Each array may be longer than its count.</summary>
    public sealed class EmbersMesh
    {
        public EmbersUpload[] Uploads = new EmbersUpload[0];
        public EmbersVertex[] Vertices = new EmbersVertex[0];
        public int[] Indices = new int[0];
        public EmbersBatch[] Batches = new EmbersBatch[0];
        public int UploadCount, VertexCount, IndexCount, BatchCount;

        private byte[] _bytes = new byte[0];

        internal void CopyFrom(Native.Mesh mesh)
        {
            UploadCount = Copy(mesh.Uploads, mesh.UploadCount, ref Uploads);
            VertexCount = Copy(mesh.Vertices, mesh.VertexCount, ref Vertices);
            IndexCount = Copy(mesh.Indices, mesh.IndexCount, ref Indices);
            BatchCount = Copy(mesh.Batches, mesh.BatchCount, ref Batches);
        }

        private static void MakeRoom<T>(ref T[] items, int count)
        {
            if (items.Length < count)
            {
                items = new T[count * 2];
            }
        }

        // Safe code can copy only bytes, and only to or from an array.
        private int Copy<T>(IntPtr from, int count, ref T[] items) where T : struct
        {
            var length = count * Marshal.SizeOf<T>();
            MakeRoom(ref items, count);
            MakeRoom(ref _bytes, length);
            var pinned = GCHandle.Alloc(items, GCHandleType.Pinned);
            Marshal.Copy(from, _bytes, 0, length);
            Marshal.Copy(_bytes, 0, pinned.AddrOfPinnedObject(), length);
            pinned.Free();
            return count;
        }
    }

    internal static class Native
    {
        private const string Library = "libembers";

        [DllImport(Library)]
        internal static extern IntPtr embers_error_text();

        [DllImport(Library)]
        internal static extern IntPtr embers_version();

        [DllImport(Library)]
        internal static extern Result embers_open(out ulong viewer);

        [DllImport(Library)]
        internal static extern Result embers_close(ulong viewer);

        [DllImport(Library)]
        internal static extern Result embers_load_packs(ulong viewer, IntPtr[] paths, int count);

        [DllImport(Library)]
        internal static extern Result embers_set(ulong viewer, byte[] name, byte[] value);

        [DllImport(Library)]
        internal static extern Result embers_connect(ulong viewer, byte[] serverUrl, byte[] token);

        [DllImport(Library)]
        internal static extern Result embers_set_token(ulong viewer, byte[] token);

        [DllImport(Library)]
        internal static extern Result embers_connection(ulong viewer);

        [DllImport(Library)]
        internal static extern Result embers_preview(ulong viewer, byte[] markup);

        [DllImport(Library)]
        internal static extern Result embers_press(ulong viewer, Button button, out bool taken);

        [DllImport(Library)]
        internal static extern Result embers_pointer(ulong viewer, PointerAction action, float x, float y, out bool taken);

        [DllImport(Library)]
        internal static extern Result embers_scroll(ulong viewer, float x, float y, float pixels, out bool taken);

        [DllImport(Library)]
        internal static extern Result embers_type(ulong viewer, byte[] text, out bool taken);

        [DllImport(Library)]
        internal static extern Result embers_place(ulong viewer, byte[] name, bool visible, float x, float y);

        [DllImport(Library)]
        internal static extern Result embers_build(ulong viewer, int width, int height, out EmbersFrame frame);

        [DllImport(Library)]
        internal static extern Result embers_build_reference(ulong viewer, byte[] name, out EmbersFrame frame);

        [DllImport(Library)]
        internal static extern Result embers_get_pixels(ulong viewer, [Out] byte[] pixels, UIntPtr size);

        [DllImport(Library)]
        internal static extern Result embers_get_mesh(ulong viewer, out Mesh mesh);

        [DllImport(Library)]
        internal static extern Result embers_forget_textures(ulong viewer);

        [DllImport(Library)]
        internal static extern IntPtr embers_shader(ShaderLanguage language);

        [DllImport(Library)]
        internal static extern Result embers_poll(ulong viewer, out Event next);

        [StructLayout(LayoutKind.Sequential)]
        internal struct Mesh
        {
            public IntPtr Uploads, Vertices, Indices, Batches;
            public int UploadCount, VertexCount, IndexCount, BatchCount;
        }

        [StructLayout(LayoutKind.Sequential)]
        internal struct Event
        {
            public EventType Type;
            public int LateMilliseconds;
            public IntPtr MessageId, Text;
        }
    }
}
