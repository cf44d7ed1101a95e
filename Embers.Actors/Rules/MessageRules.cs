using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Open, update and close: the same for an audience's own messages and for those of a channel's current step.</summary>
internal static class MessageRules
{
    public static Decision Open(EntityState state, string id, Message message, DateTimeOffset now, Limits limits) =>
        state.Showing.Length >= limits.Showing && state.Find(id) is null
            ? Decision.LimitReached(state, "messages showing", limits.Showing, "messages-showing")
            : new MessageOpened(id, Stored(message), Schedule.End(now, message.Duration));

    public static Decision Update(EntityState state, UpdateMessage update, DateTimeOffset now)
    {
        if (state.Find(update.Id) is not { } shown)
        {
            return NotShowing(state, update.Id);
        }

        var textChanged = shown.OnScreen.Text != update.Message.PlainText;
        return new MessageUpdated(update.Id, Stored(update.Message), Schedule.End(now, update.Message.Duration), textChanged);
    }

    public static Decision Close(EntityState state, string id) =>
        state.Find(id) is null ? NotShowing(state, id) : new MessageClosed(id);

    public static Decision NotShowing(EntityState state, string id) =>
        Decision.Refuse(RefusalReason.NotFound, $"No message '{id}' is showing for {state.Id.Audience}.");

    /// <summary>The message as its bytes alone. That is small, and it makes a viewer see exactly what a replay will.</summary>
    public static Message Stored(Message message) => Message.FromStored(message.ToNbt());
}
