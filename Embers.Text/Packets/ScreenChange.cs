namespace Embers.Text;

/// <summary>
/// One packet of the run that takes a viewer from one screen to the next. <see cref="ScreenDecoder"/> reads them.
/// </summary>
internal readonly record struct ScreenChange(PacketType Type, ScreenMessage? Message = null, int Position = 0)
{
    /// <summary>
    /// What turns one screen into the other, order and instants included. With nothing before, the whole screen.
    /// </summary>
    public static List<ScreenChange> Between(Screen? before, Screen after)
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
            if (was is null || !ShowsTheSame(was, now))
            {
                changes.Add(new(was is null ? PacketType.OpenMessage : PacketType.UpdateMessage, now, position));
            }
        }

        return changes;
    }

    public void WriteTo(PacketWriter writer)
    {
        writer.Begin(Type);
        if (Message is { } shown)
        {
            writer.Text(shown.Id);
            if (Type is PacketType.CloseMessage)
            {
                writer.Text(shown.Group).Text(shown.Channel);
            }
            else
            {
                writer.Message(shown.Message).Text(shown.Group).Text(shown.Channel).Number(Position);
                writer.Instant(shown.OpenedAt).Instant(shown.RevealedFrom).Instant(shown.ExpiresAt);
            }
        }

        writer.End();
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
            positions[Opening(after.Messages[position])] = position;
        }

        var last = -1;
        foreach (var message in before.Messages)
        {
            if (positions.TryGetValue(Opening(message), out var position) && position > last)
            {
                kept[last = position] = message;
            }
            else
            {
                closes.Add(new(PacketType.CloseMessage, message));
            }
        }

        return kept;
    }

    private static (string, string?, string?, DateTimeOffset) Opening(ScreenMessage message) =>
        (message.Id, message.Group, message.Channel, message.OpenedAt);

    private static bool ShowsTheSame(ScreenMessage was, ScreenMessage now) =>
        was.ExpiresAt == now.ExpiresAt && was.RevealedFrom == now.RevealedFrom && was.Message.Equals(now.Message);
}
