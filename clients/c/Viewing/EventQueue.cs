using System.Threading.Channels;

namespace Embers.Native;

/// <summary>A viewer's callbacks, which any thread adds and the game takes when it likes.</summary>
internal sealed class EventQueue
{
    private const int MostKept = 4096;

    private readonly Channel<(EventType Type, string Text, string MessageId, TimeSpan Late)> _events =
        Channel.CreateBounded<(EventType, string, string, TimeSpan)>(
            new BoundedChannelOptions(MostKept) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly PinnedBuffer<byte> _messageId = new();
    private readonly PinnedBuffer<byte> _text = new();

    public void Add(EventType type, string text = "", string messageId = "", TimeSpan late = default) =>
        _events.Writer.TryWrite((type, text, messageId, late));

    public Event Take()
    {
        var (type, text, messageId, late) = _events.Reader.TryRead(out var oldest) ? oldest : (EventType.None, "", "", default);
        return new Event(type, int.CreateSaturating(late.TotalMilliseconds), _messageId.Hold(messageId), _text.Hold(text));
    }
}
