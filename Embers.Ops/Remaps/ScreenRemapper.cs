using System.Runtime.CompilerServices;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// Applies <c>item</c>, <c>block</c> and <c>entity_type</c> remaps to the icons of screens. It is safe across threads.
/// </summary>
/// <param name="remaps">The remaps.</param>
public sealed class ScreenRemapper(RemapTable remaps)
{
    // A broadcast is one message for many viewers, and they must all get one instance, which is then encoded once.
    private readonly ConditionalWeakTable<Message, Message> _done = [];

    /// <summary>The screen with its final ids. Where nothing changes, the same instances come back.</summary>
    public Screen Apply(Screen screen)
    {
        ArgumentNullException.ThrowIfNull(screen);
        return remaps.Count == 0 || screen.Messages.All(shown => ReferenceEquals(Remapped(shown.Message), shown.Message))
            ? screen
            : screen with { Messages = [.. screen.Messages.Select(shown => shown with { Message = Remapped(shown.Message) })] };
    }

    private Message Remapped(Message message) =>
        _done.GetValue(message, _ =>
            message.Spans.All(span => Remapped(span.Inline) == span.Inline)
                ? message
                : new(message.Content with { Spans = [.. message.Spans.Select(Remapped)] }));

    private MessageSpan Remapped(MessageSpan span) => Remapped(span.Inline) is { } inline ? new(inline, span.Style) : span;

    private Inline? Remapped(Inline? inline) =>
        inline switch
        {
            InlineItem item when remaps.Resolve(item.Id, RemapType.Item) is var id =>
                item with { Id = id != item.Id ? id : remaps.Resolve(id, RemapType.Block) },
            InlineEntity entity => entity with { Id = remaps.Resolve(entity.Id, RemapType.EntityType) },
            _ => inline,
        };
}
