using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>Bounds what all the messages of one request grow to, since each alone may be far larger than its markup.</summary>
internal sealed class ExpansionBudget(int maxRequestSize)
{
    private readonly long _limit = 8L * maxRequestSize;
    private long _spent;

    public Message Spend(Message message) =>
        (_spent += message.ToNbt().Length) <= _limit
            ? message
            : throw new RefusedException(
                new Refused(RefusalReason.TooLarge, $"The request's messages expand to more than {_limit} bytes."));
}
