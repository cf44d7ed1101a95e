namespace Embers.Persistence;

/// <summary>
/// Where the SQLite writer has put the rows that <c>embers_index</c> still lacks, so that this process's readers need not search
/// for them. One thread changes it, and any may call <see cref="PositionsOf"/>.
/// </summary>
internal sealed class UnindexedRows
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Run> _byLog = [];
    private readonly Queue<Run> _oldestFirst = new();
    private readonly List<Run> _taken = [];

    public int Count { get; private set; }

    /// <summary>The position of the oldest row, or null if there is none.</summary>
    public long? Oldest => _oldestFirst.TryPeek(out var run) ? run.Positions[0] : null;

    public long? LastSequenceOf(string log) => _byLog.TryGetValue(log, out var run) ? run.First + run.Positions.Count - 1 : null;

    /// <summary>
    /// The positions of a log's rows, with commas between, or null. Some may be uncommitted, or indexed by now.
    /// </summary>
    public string? PositionsOf(string log)
    {
        lock (_gate)
        {
            return _byLog.TryGetValue(log, out var run) ? string.Join(',', run.Positions) : null;
        }
    }

    public void Add(string log, long sequence, long position)
    {
        lock (_gate)
        {
            if (!_byLog.TryGetValue(log, out var run))
            {
                run = new Run(log, sequence);
                _byLog.Add(log, run);
                _oldestFirst.Enqueue(run);
            }

            run.Positions.Add(position);
            Count++;
        }
    }

    /// <summary>The log that has waited longest. Readers still find its rows here until <see cref="ForgetTaken"/>.</summary>
    public Run TakeOldest()
    {
        var run = _oldestFirst.Dequeue();
        _taken.Add(run);
        Count -= run.Positions.Count;
        return run;
    }

    public void TakeAll()
    {
        while (Count > 0)
        {
            TakeOldest();
        }
    }

    /// <summary>Called once the index that holds the taken rows is committed.</summary>
    public void ForgetTaken()
    {
        lock (_gate)
        {
            _taken.ForEach(run => _byLog.Remove(run.Log));
            _taken.Clear();
        }
    }

    /// <summary>Consecutive events of one log, from the one numbered <paramref name="First"/>.</summary>
    internal sealed record Run(string Log, long First)
    {
        public List<long> Positions { get; } = [];
    }
}
