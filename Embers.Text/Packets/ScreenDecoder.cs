using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Rebuilds a player's screens from the packets of one connection.</summary>
internal sealed class ScreenDecoder(string player)
{
    private readonly ImmutableArray<ScreenMessage>.Builder _messages = ImmutableArray.CreateBuilder<ScreenMessage>();

    /// <summary>Applies the reader's current packet. Only a frame gives a screen, so no half-made one is ever shown.</summary>
    public Screen? Apply(PacketReader packet)
    {
        switch (packet.Type)
        {
            case PacketType.OpenMessage:
                var (opened, position) = ReadShown(packet, positions: _messages.Count + 1);
                _messages.Insert(position, opened);
                break;
            case PacketType.UpdateMessage:
                var (updated, place) = ReadShown(packet, positions: _messages.Count);
                _messages[place] = updated;
                break;
            case PacketType.ChangeArguments:
                var changed = ReadPosition(packet, positions: _messages.Count);
                _messages[changed] = ReadArguments(packet, _messages[changed]);
                break;
            case PacketType.CloseMessage:
                var closed = (packet.Text("message id"), packet.OptionalText("group"), packet.OptionalText("channel"));
                _messages.RemoveAll(message => (message.Id, message.Group, message.Channel) == closed);
                break;
            case PacketType.CloseAllMessages:
                _messages.Clear();
                break;
            case PacketType.Frame:
                return new Screen(player, packet.Instant("time"), _messages.ToImmutable());
        }

        return null;
    }

    private static (ScreenMessage Message, int Position) ReadShown(PacketReader packet, int positions)
    {
        var id = packet.Text("message id");
        var message = packet.Message();
        var group = packet.OptionalText("group");
        var channel = packet.OptionalText("channel");
        var position = ReadPosition(packet, positions);
        var openedAt = packet.Instant("time of opening");
        var revealedFrom = packet.Instant("time of reveal");
        var shown = new ScreenMessage(id, message, openedAt, packet.OptionalInstant("time of expiry"));
        shown = shown with { RevealedFrom = revealedFrom, Group = group, Channel = channel };
        return (packet.HasMore ? PlayState.Read(packet, shown) : shown, position);
    }

    private static ScreenMessage ReadArguments(PacketReader packet, ScreenMessage shown)
    {
        var arguments = new (string, string)[packet.Count("number of arguments", itemLength: 2 * sizeof(ushort))];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = (packet.Text("argument's name"), packet.Text("argument's value"));
        }

        var message = shown.Message.ChangeArguments(arguments, out _, out var problem);
        return problem is null
            ? PlayState.Read(packet, shown with { Message = message })
            : throw packet.Malformed($"cannot be applied. {problem}");
    }

    private static int ReadPosition(PacketReader packet, int positions)
    {
        var position = packet.Number("position");
        return position >= 0 && position < positions
            ? position
            : throw packet.Malformed($"names position {position}, which the screen does not have.");
    }
}
