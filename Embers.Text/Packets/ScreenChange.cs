using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// One packet of the run that takes a viewer from one screen to the next. <see cref="ScreenDecoder"/> reads them.
/// </summary>
internal readonly record struct ScreenChange(PacketType Type, ScreenMessage? Message = null, int Position = 0)
{
    /// <summary>The changed arguments, in a packet of that type.</summary>
    public ImmutableArray<(string Name, string Value)> Arguments { get; init; }

    /// <summary>
    /// What turns one screen into the other, order and instants included. With nothing before, the whole screen.
    /// </summary>
    public static List<ScreenChange> Between(Screen? before, Screen after, ProtocolFeatures understands = ProtocolFeatures.None)
    {
        var changes = new List<ScreenChange>();
        var kept = Survivors(before, after, closes: changes);
        if (before is null || (changes.Count > 1 && changes.Count == before.Messages.Length))
        {
            changes.Clear();
            changes.Add(new(PacketType.CloseAllMessages));
        }

        for (var position = 0; position < kept.Length; position++)
        {
            var was = kept[position];
            var now = after.Messages[position];
            if (was is null)
            {
                changes.Add(new(PacketType.OpenMessage, now, position));
            }
            else if (!HasSameInstants(was, now) || !PlayState.IsSame(was, now) || was.Message != now.Message)
            {
                changes.Add(Update(was, now, position, understands));
            }
        }

        return changes;
    }

    public void WriteTo(PacketWriter writer)
    {
        writer.Begin(Type);
        switch (Message)
        {
            case { } shown when Type is PacketType.CloseMessage:
                writer.Text(shown.Id).Text(shown.Group).Text(shown.Channel);
                break;
            case { } shown when Type is PacketType.ChangeArguments:
                writer.Number(Position).Number(Arguments.Length);
                foreach (var (name, value) in Arguments)
                {
                    writer.Text(name).Text(value);
                }

                PlayState.Write(writer, shown);
                break;
            case { } shown:
                writer.Text(shown.Id).Message(shown.Message).Text(shown.Group).Text(shown.Channel).Number(Position);
                writer.Instant(shown.OpenedAt).Instant(shown.RevealedFrom).Instant(shown.ExpiresAt);
                PlayState.Write(writer, shown);
                break;
        }

        writer.End();
    }

    private static ScreenChange Update(ScreenMessage was, ScreenMessage now, int position, ProtocolFeatures understands)
    {
        var maySendArguments = understands.HasFlag(ProtocolFeatures.Arguments) && HasSameInstants(was, now);
        return maySendArguments && ArgumentDiff.Between(was.Message, now.Message) is { IsEmpty: false } changed
            ? new(PacketType.ChangeArguments, now, position) { Arguments = changed }
            : new(PacketType.UpdateMessage, now, position);
    }

    /// <summary>
    /// The earlier form of each message that stays, at its new position. They keep their order, so none need move.
    /// </summary>
    private static ScreenMessage?[] Survivors(Screen? before, Screen after, List<ScreenChange> closes)
    {
        var kept = new ScreenMessage?[after.Messages.Length];
        if (before is null || before.Messages.IsEmpty)
        {
            return kept;
        }

        var positions = new Dictionary<(string, string?, string?, DateTimeOffset), int>(kept.Length);
        for (var position = 0; position < kept.Length; position++)
        {
            positions[Identity(after.Messages[position])] = position;
        }

        var last = -1;
        foreach (var message in before.Messages)
        {
            if (positions.TryGetValue(Identity(message), out var position) && position > last)
            {
                kept[position] = message;
                last = position;
            }
            else
            {
                closes.Add(new(PacketType.CloseMessage, message));
            }
        }

        return kept;
    }

    private static (string, string?, string?, DateTimeOffset) Identity(ScreenMessage message) =>
        (message.Id, message.Group, message.Channel, message.OpenedAt);

    private static bool HasSameInstants(ScreenMessage was, ScreenMessage now) =>
        was.ExpiresAt == now.ExpiresAt && was.RevealedFrom == now.RevealedFrom;
}
