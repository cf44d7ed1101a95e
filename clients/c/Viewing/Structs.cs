using Embers.Render;

namespace Embers.Native;

// The enums and structs of embers.h, which documents them. Their order is the binary interface.

internal enum Result
{
    Ok,
    BadArgument,
    BadViewer,
    BadPack,
    NotConnected,
    Unreachable,
    Refused,
    Failed,
}

internal enum EventType
{
    None,
    Connected,
    Interrupted,
    Refused,
    NeedsToken,
    Text,
    Focus,
    Cue,
    Sound,
    Click,
    Left,
    Warning,
}

internal enum Button
{
    Confirm,
    Up,
    Down,
    PageUp,
    PageDown,
    Backspace,
}

internal enum PointerAction
{
    Move,
    Down,
    Up,
    Cancel,
}

internal readonly record struct Frame(int Width, int Height, int IsEmpty, int IsWaiting, int IsTyping);

internal readonly record struct Batch(QuadKind Kind, int Texture, int FirstIndex, int IndexCount);

internal readonly record struct Upload(
    int Texture, int IsNew, int Width, int Height, int Layers, int Layer, int FirstRow, int RowCount, nint Texels);

internal readonly record struct Mesh(
    nint Uploads, nint Vertices, nint Indices, nint Batches, int UploadCount, int VertexCount, int IndexCount, int BatchCount);

internal readonly record struct Event(EventType Type, int LateMilliseconds, nint MessageId, nint Text);
