using Embers.Text;

namespace Embers.Actors;

/// <summary>Finds the messages in a command.</summary>
internal static class CommandMessages
{
    /// <summary>The one message that a command sends, if it sends only one.</summary>
    public static QueuedMessage? OnlyMessage(this Command command) => command switch
    {
        OpenMessage open => new QueuedMessage(open.Message, open.Id) { Label = open.Label, Ask = open.Ask },
        EnqueueSteps { Steps: [[var only]] } => only,
        _ => null,
    };

    /// <summary>The messages that a command carries, in order.</summary>
    public static IEnumerable<Message> Messages(this Command command) => command switch
    {
        OpenMessage open => [open.Message],
        UpdateMessage update => [update.Message],
        EnqueueSteps queue => queue.Steps.SelectMany(step => step).Select(queued => queued.Message),
        _ => [],
    };
}
