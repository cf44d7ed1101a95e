using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Names the messages of one command. Their sendings count on from the first, so a receipt need keep only that.</summary>
internal struct NewNames(Func<string> newId, long firstSending)
{
    private int _named;

    public static NewNames Random() => new(RandomIds.MessageId, RandomIds.Sending());

    public readonly string IdOr(string? given) => given ?? newId();

    /// <summary>The origin of the command's next message.</summary>
    public Origin Next(QueuedMessage sent)
    {
        var origin = new Origin(firstSending + _named, sent.Label)
        {
            Question = sent.Ask?.Once == true ? Fingerprint.OfWording(sent.Message) : 0,
        };
        _named++;
        return origin;
    }
}
