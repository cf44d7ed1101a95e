using System.Collections.Immutable;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The bytes of the latest change to a group's messages. A broadcast takes many viewers from one screen to another at once, and
/// those whose screens are alike send these bytes, so that the change is worked out and encoded once.
/// </summary>
internal sealed class SharedChanges
{
    private volatile Entry? _latest;

    public byte[]? Find(Screen? before, Screen after, ProtocolFeatures understands)
    {
        var latest = _latest;
        var isSame = latest is not null
            && before is not null
            && latest.After.At == after.At
            && latest.Understands == understands
            && AreSame(latest.After.Messages, after.Messages)
            && AreSame(latest.Before.Messages, before.Messages);
        return isSame ? latest!.Bytes : null;
    }

    /// <summary>Keeps the bytes of a change, if another viewer could need them.</summary>
    public void Offer(Screen? before, Screen after, ProtocolFeatures understands, ReadOnlyMemory<byte> bytes)
    {
        if (before is not null && before.Messages.All(IsOfGroup) && after.Messages.All(IsOfGroup))
        {
            _latest = new Entry(before, after, understands, bytes.ToArray());
        }
    }

    private static bool IsOfGroup(ScreenMessage shown) => shown.Group is not null;

    private static bool AreSame(ImmutableArray<ScreenMessage> one, ImmutableArray<ScreenMessage> other) =>
        one.AsSpan().SequenceEqual(other.AsSpan(), ReferenceEqualityComparer.Instance);

    private sealed record Entry(Screen Before, Screen After, ProtocolFeatures Understands, byte[] Bytes);
}
