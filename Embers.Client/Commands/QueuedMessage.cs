using Embers.Text;

namespace Embers.Actors;

/// <summary>One message of a channel's step.</summary>
/// <param name="Message">What to show. With no duration it lasts 60 ticks, and the reply warns of that.</param>
/// <param name="Id">The id that it will show under. Null gets a new id.</param>
public sealed record QueuedMessage(Message Message, string? Id = null)
{
    /// <summary>A name that many messages can share, such as a campaign's. They are counted and taken back by it.</summary>
    public string? Label { get; init; }

    internal AskTerms? Ask { get; init; }

    /// <summary>A message that gets a new id.</summary>
    public static implicit operator QueuedMessage(Message message) => new(message);
}
