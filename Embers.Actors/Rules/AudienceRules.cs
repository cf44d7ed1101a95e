using System.Collections.Immutable;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// What a player or a group does with a command. The two differ only in that a player has groups, and can press.
/// </summary>
internal static class AudienceRules
{
    /// <summary>The one channel that a command goes on to, which keeps its key. It is listed first, if it is not yet.</summary>
    public static string? ChannelIn(Command command) => command switch
    {
        EnqueueSteps enqueue => enqueue.Channel,
        PauseChannel pause => pause.Channel,
        DeleteCheckpoint delete => delete.Channel,
        _ => null,
    };

    /// <summary>
    /// The decision. <paramref name="parts"/> are the states of its channels for a command that may list one, and
    /// of its groups for a close-all.
    /// </summary>
    public static Decision Decide(
        EntityState state,
        IReadOnlyList<EntityState> parts,
        Command command,
        DateTimeOffset now,
        Limits limits,
        NewNames names) =>
        command switch
        {
            OpenMessage open =>
                MessageRules.Open(state, names.IdOr(open.Id), open.Message, names.Next(open.OnlyMessage()!), now, limits),
            CloseAllMessages => new AllClosed([.. parts.SelectMany(Hide)]) { Channels = state.Channels },
            EnqueueSteps or PauseChannel or DeleteCheckpoint => OpenChannel(state, parts, ChannelIn(command)!, limits),
            ResumeChannel resume => new CommandRouted(Named(state, resume.Channel)),
            ClearQueue clear => new CommandRouted(Named(state, clear.Channel)),
            StopQueue stop => new CommandRouted(Named(state, stop.Channel)),
            JoinGroup join => Join(state, join.Group, limits),
            LeaveGroup leave => new GroupLeft(leave.Group),
            _ => MessageRules.Decide(state, command, now, limits),
        };

    private static IEnumerable<HiddenMessage> Hide(EntityState part) =>
        part.Showing.Select(shown => new HiddenMessage(part.Id, shown.Id, shown.Serial));

    private static ImmutableArray<string> Named(EntityState state, string? channel) =>
        channel is null ? state.Channels : state.Channels.RemoveAll(each => each != channel);

    // A retired channel has to read its log when it is next used, so idle ones are retired only as the list doubles.
    private static bool IsTimeToRetire(EntityState state, Limits limits) =>
        int.IsPow2(state.Channels.Length) || state.Channels.Length >= limits.Channels;

    /// <summary>Lists a new channel, and now and then drops those that have run out.</summary>
    private static Decision OpenChannel(EntityState state, IReadOnlyList<EntityState> channels, string name, Limits limits)
    {
        if (state.Channels.Contains(name))
        {
            return Decision.Nothing;
        }

        if (!IsTimeToRetire(state, limits))
        {
            return new ChannelOpened(name);
        }

        var busy = channels.Where(channel => !channel.IsIdle).Select(channel => channel.Id.Channel!).ToList();
        return busy.Count >= limits.Channels
            ? Decision.LimitReached(state, "channels", limits.Channels, "channels")
            : new Decision([.. state.Channels.Except(busy).Select(idle => new ChannelRetired(idle)), new ChannelOpened(name)]);
    }

    private static Decision Join(EntityState state, string group, Limits limits)
    {
        if (Audience.Group(group) == Audience.Everyone)
        {
            return Decision.Nothing;
        }

        return state.Groups.Length >= limits.Groups && !state.Groups.Contains(group)
            ? Decision.LimitReached(state, "groups", limits.Groups, "groups")
            : new GroupJoined(group);
    }
}
