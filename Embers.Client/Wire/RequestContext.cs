using Embers.Text;

namespace Embers.Actors;

/// <summary>What the commands of one request share as they are read.</summary>
/// <param name="markup">The presets and effects to parse with.</param>
/// <param name="maxRequestSize">The setting <c>embers.limits.request-size</c>.</param>
/// <param name="isMended">Whether the body had a cut character, which U+FFFD has replaced.</param>
internal sealed class RequestContext(MarkupOptions markup, int maxRequestSize, bool isMended = false)
{
    private readonly long _limit = 8L * maxRequestSize;
    private long _spent;

    public MarkupOptions Markup => markup;

    public bool WasMended(string text) => isMended && text.Contains('\uFFFD');

    /// <summary>Bounds what all the messages grow to, since each alone may be far larger than its markup.</summary>
    /// <exception cref="RefusedException">They are past the bound.</exception>
    public Message Spend(Message message)
    {
        _spent += message.ToNbt().Length;
        return _spent <= _limit
            ? message
            : throw new RefusedException(
                new Refused(RefusalReason.TooLarge, $"The request's messages expand to more than {_limit} bytes."));
    }
}
