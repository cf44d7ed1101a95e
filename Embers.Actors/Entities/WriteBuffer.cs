using System.Diagnostics;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Events that go to the disk together, and what may happen only once they are there.</summary>
internal sealed class Write
{
    public List<EntityEvent> Events { get; } = [];

    public List<Request> Answers { get; } = [];

    public List<Action> Actions { get; } = [];

    /// <summary>The state after the last of the events.</summary>
    public EntityState? State { get; set; }

    public long StartedAt { get; set; }

    /// <summary>How many of the events the journal has yet to confirm.</summary>
    public int Unconfirmed { get; set; }

    /// <summary>Tells the metrics, and the traces of the commands that waited, that it is on disk.</summary>
    public void Report(EngineMetrics metrics)
    {
        var took = Stopwatch.GetElapsedTime(StartedAt);
        metrics.WriteSeconds.Record(took.TotalSeconds);
        if (EngineTraces.IsOn)
        {
            foreach (var command in Answers.SelectMany(request => request.Commands))
            {
                EngineTraces.Wrote(command, State!.Id, Events.Count, took);
            }
        }
    }

    public void Clear()
    {
        Events.Clear();
        Answers.Clear();
        Actions.Clear();
        State = null;
    }
}

/// <summary>An entity has one write under way at a time. What it records meanwhile gathers for the next.</summary>
internal sealed class WriteBuffer
{
    private Write _gathering = new();
    private Write _writing = new();

    public bool IsWriting => _writing.Events.Count > 0;

    public bool CanStart => !IsWriting && _gathering.Events.Count > 0;

    /// <summary>The write after which everything recorded so far is on disk, or null if it already is.</summary>
    public Write? Last
    {
        get
        {
            if (_gathering.Events.Count > 0)
            {
                return _gathering;
            }

            return IsWriting ? _writing : null;
        }
    }

    /// <summary>The requests whose answers wait for a write.</summary>
    public IEnumerable<Request> Unanswered => _writing.Answers.Concat(_gathering.Answers);

    public void Add(EntityEvent happened) => _gathering.Events.Add(happened);

    /// <summary>Makes what has gathered the write that is under way. See <see cref="CanStart"/>.</summary>
    public Write Start(EntityState state)
    {
        var started = _gathering;
        _gathering = _writing;
        _writing = started;
        started.State = state;
        started.StartedAt = Stopwatch.GetTimestamp();
        started.Unconfirmed = started.Events.Count;
        started.Events[^1].NextDue = Schedule.NextAt(state);
        return started;
    }

    /// <summary>Counts one event as on disk, and gives its write if it was the last. The caller then clears that write.</summary>
    public Write? Confirm()
    {
        _writing.Unconfirmed--;
        return _writing.Unconfirmed == 0 ? _writing : null;
    }
}
