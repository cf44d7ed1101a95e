using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What an audience's channels show, and what waits in them.</summary>
internal static class ChannelReader
{
    public static ChannelList ListOf(List<EntityState> channels) => new([.. channels.Where(state => !state.IsIdle).Select(StatusOf)]);

    private static ChannelStatus StatusOf(EntityState channel)
    {
        var state = channel switch
        {
            { IsPaused: true } => ChannelState.Paused,
            { Showing.IsEmpty: true } => ChannelState.Waiting,
            _ => ChannelState.Playing,
        };
        var status = new ChannelStatus(channel.Id.Channel!, state);
        if (channel is { Showing.IsEmpty: true, Waiting: [HeldStep current, ..] })
        {
            return status with { Showing = MessagesOf(current), Waiting = [.. channel.Waiting.Skip(1).Select(MessagesOf)] };
        }

        return status with
        {
            Showing =
                [.. channel.Showing.Select(shown => new ChannelMessage(shown.Id, shown.OnScreen.Text, shown.OnScreen.ExpiresAt))],
            Waiting = [.. channel.Waiting.Select(MessagesOf)],
        };
    }

    private static ImmutableArray<ChannelMessage> MessagesOf(Step step) => step is HeldStep held
        ? [.. held.Shown.Select(shown => new ChannelMessage(shown.Id, shown.OnScreen.Text))]
        : [.. step.Messages.Select(queued => new ChannelMessage(queued.Id, queued.Message.PlainText))];
}
