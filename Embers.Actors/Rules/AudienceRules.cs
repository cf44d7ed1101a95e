using System.Collections.Immutable;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>What a player or a group does with a command. The two differ only in that a player has groups.</summary>
internal static class AudienceRules
{
    /// <summary>Whether the decision depends on what the audience's channels or groups are showing.</summary>
    public static bool NeedsParts(EntityState state, Command command, Limits limits) => command switch
    {
        CloseAllMessages => state.Id.IsPlayer,
        EnqueueSteps enqueue => !state.Channels.Contains(enqueue.Channel) && IsTimeToRetire(state, limits),
        _ => !state.Channels.IsEmpty && MessageId(command) is { } id && state.Find(id) is null,
    };

    /// <summary>
    /// The decision. <paramref name="parts"/> are the states in force of those channels or groups, where they are needed.
    /// </summary>
    public static Decision Decide(
        EntityState state,
        IReadOnlyList<EntityState> parts,
        Command command,
        DateTimeOffset now,
        Limits limits,
        Func<string> newId) =>
        command switch
        {
            _ when ChannelShowing(parts, command) is { } channel => new CommandRouted([channel]),
            OpenMessage open => MessageRules.Open(state, open.Id ?? newId(), open.Message, now, limits),
            UpdateMessage update => MessageRules.Update(state, update, now),
            CloseMessage close => MessageRules.Close(state, close.Id),
            CloseAllMessages => new AllClosed([.. parts.SelectMany(Hide)]),
            EnqueueSteps enqueue => OpenChannel(state, parts, enqueue.Channel, limits),
            ClearQueue clear => new CommandRouted(Named(state, clear.Channel)),
            StopQueue stop => new CommandRouted(Named(state, stop.Channel)),
            JoinGroup join => Join(state, join.Group, limits),
            LeaveGroup leave => new GroupLeft(leave.Group),
            _ => throw new ArgumentException($"An audience does not take {command.GetType().Name}.", nameof(command)),
        };

    private static string? MessageId(Command command) => command switch
    {
        OpenMessage open => open.Id,
        UpdateMessage update => update.Id,
        CloseMessage close => close.Id,
        _ => null,
    };

    private static string? ChannelShowing(IReadOnlyList<EntityState> channels, Command command) =>
        channels.Count > 0 && MessageId(command) is { } id
            ? channels.FirstOrDefault(channel => channel.Find(id) is not null)?.Id.Channel
            : null;

    private static IEnumerable<HiddenMessage> Hide(EntityState part) =>
        part.Showing.Select(shown => new HiddenMessage(part.Id, shown.Id, shown.Serial));

    private static ImmutableArray<string> Named(EntityState state, string? channel) =>
        channel is null ? state.Channels : state.Channels.Contains(channel) ? [channel] : [];

    // Finding the idle channels means reading them all. Doing so at each doubling keeps the cost of opening one constant.
    private static bool IsTimeToRetire(EntityState state, Limits limits) =>
        int.IsPow2(state.Channels.Length) || state.Channels.Length >= limits.Channels;

    /// <summary>Lists a new channel, and now and then drops those that have run out.</summary>
    private static Decision OpenChannel(EntityState state, IReadOnlyList<EntityState> channels, string name, Limits limits)
    {
        if (state.Channels.Contains(name))
        {
            return new Decision([]);
        }

        if (!IsTimeToRetire(state, limits))
        {
            return new ChannelOpened(name);
        }

        var busy = channels.Where(channel => !channel.Showing.IsEmpty).Select(channel => channel.Id.Channel!).ToList();
        return busy.Count >= limits.Channels
            ? Decision.LimitReached(state, "channels", limits.Channels, "channels")
            : new Decision([.. state.Channels.Except(busy).Select(idle => new ChannelRetired(idle)), new ChannelOpened(name)]);
    }

    private static Decision Join(EntityState state, string group, Limits limits) =>
        Audience.Group(group) == Audience.Everyone ? new Decision([])
        : state.Groups.Length >= limits.Groups && !state.Groups.Contains(group)
            ? Decision.LimitReached(state, "groups", limits.Groups, "groups")
        : new GroupJoined(group);
}
