using Embers.Persistence;

namespace Embers.Actors;

/// <summary>An entity whose log cannot be read. It writes nothing, and takes no command but an erase.</summary>
internal sealed class DamagedBehaviour(Node node, Receipts receipts, string reason) : Behaviour
{
    public Refused Refusal { get; } = new(RefusalReason.Unavailable, $"{reason} Run embers repair.");

    public override Plan Handle(object request, EntityState state, DateTimeOffset now) => request switch
    {
        ErasePlayer erase => Erasure.OfPlayer(node, state, receipts, erase, now),
        ChannelCommand { Command: ErasePlayer } => Erasure.OfChannel(node, state.Id),
        _ => new Plan.Answer(Refusal),
    };
}
