using System.Collections.Immutable;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>The rules alone, with no actor and no database: given these events, when this command, then those events.</summary>
internal sealed class Given
{
    public static readonly Audience Alice = Audience.Player("alice");

    private readonly Limits _limits;
    private int _ids;

    private Given(EntityId entity, string settings)
    {
        State = new EntityState(entity);
        _limits = EngineSettings.From(SettingsReader.Parse(settings)).Limits;
    }

    public EntityState State { get; private set; }

    public DateTimeOffset Now { get; private set; } = Rig.Start;

    /// <summary>Set while a viewer is ready.</summary>
    public DateTimeOffset? WatchedSince { get; set; }

    /// <summary>What the last command, or the last time that passed, did to each message, as in "Held a, Queued b".</summary>
    public string Turns { get; private set; }

    public string Showing => string.Join(' ', State.Showing.Select(shown => shown.Id));

    public static Given Player(string settings = null) => new(new EntityId(Alice), settings);

    public static Given Channel(string settings = null) => new(new EntityId(Alice, "c"), settings);

    /// <summary>A command for one step of each message, whose id is its text.</summary>
    public static EnqueueSteps Steps(int? ticks, params string[] ids) =>
        new(Alice, "c", [.. ids.Select(id => ImmutableArray.Create(new QueuedMessage(Rig.Say(id, ticks), id)))]);

    /// <summary>Carries out a command that must be accepted, and gives its events.</summary>
    public EntityEvent[] When(Command command, params EntityState[] parts)
    {
        var decision = Decide(command, parts);
        Assert.Null(decision.Refusal);
        Run(decision.Events);
        return [.. decision.Events];
    }

    public Refused Refuses(Command command, params EntityState[] parts)
    {
        var decision = Decide(command, parts);
        Assert.Empty(decision.Events);
        return Assert.IsType<Refused>(decision.Refusal);
    }

    /// <summary>Lets time pass until a tick, and gives what that did.</summary>
    public string At(int tick)
    {
        Now = Rig.Tick(tick);
        Run([]);
        return Turns;
    }

    public void Run(IEnumerable<EntityEvent> events)
    {
        List<Turn> turns = [];
        foreach (var happened in events)
        {
            State = State.Apply(happened with { At = Now }, turns);
        }

        while (Schedule.Due(State, Now, WatchedSince) is { } due)
        {
            State = State.Apply(due, turns);
        }

        Turns = string.Join(", ", turns.Select(turn => $"{turn.Kind} {turn.Id} {turn.Choice}".TrimEnd()));
    }

    private Decision Decide(Command command, EntityState[] parts) => State.Id.Channel is null
        ? AudienceRules.Decide(State, parts, command, Now, _limits, new NewNames(NewId, firstSending: 1000 * (State.Sequence + 1)))
        : ChannelRules.Decide(State, command, Now, _limits, new NewNames(NewId, firstSending: 1000 * (State.Sequence + 1)));

    private string NewId()
    {
        _ids++;
        return $"new{_ids}";
    }
}
