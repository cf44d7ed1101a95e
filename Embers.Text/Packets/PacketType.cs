namespace Embers.Text;

/// <summary>
/// The first byte of a packet. The numbers are on the wire, so they never change; docs/protocol.md has the layouts.
/// </summary>
internal enum PacketType : byte
{
    OpenMessage = 1,
    UpdateMessage = 2,
    CloseMessage = 3,
    CloseAllMessages = 4,
    OpenQueue = 5,
    ClearQueue = 6,

    Greeting = 16,
    Frame = 17,
    Clock = 18,
    Token = 19,
    ChangeArguments = 20,
    Answer = 21,
    CompleteReveal = 22,
    Ready = 23,
    Understands = 24,
    Details = 25,
}
