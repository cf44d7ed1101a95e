using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The ids of an audience's questions that have just ended. An answer with no opening may be a repeated or late press for one of
/// those, so it must not go to the next question with that id.
/// </summary>
internal sealed class RecentQuestions
{
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, DateTimeOffset> _endedAt = [];
    private int _nextSweep = 8;

    public Refused? Doubt(string id, DateTimeOffset now) => _endedAt.TryGetValue(id, out var at) && (now - at).Duration() < Window
        ? new Refused(
            RefusalReason.Conflict,
            $"An earlier question '{id}' has just ended, and this answer may be meant for it. Give the opening that the player saw.")
        : null;

    /// <summary>Notes the questions that an event ended.</summary>
    public void Add(EntityEvent happened, List<Turn> turns)
    {
        foreach (var turn in turns)
        {
            if (turn.Shown is { Waits: true } && turn.IsEnding)
            {
                Add(turn.Id, happened.At);
            }
        }
    }

    public void AddAll(RecentQuestions others)
    {
        foreach (var (id, at) in others._endedAt)
        {
            Add(id, Schedule.Later(at, _endedAt.GetValueOrDefault(id)));
        }
    }

    private void Add(string id, DateTimeOffset at)
    {
        _endedAt[id] = at;
        if (_endedAt.Count >= _nextSweep)
        {
            foreach (var old in _endedAt.Where(each => at - each.Value >= Window))
            {
                _endedAt.Remove(old.Key);
            }

            _nextSweep = 8 + (2 * _endedAt.Count);
        }
    }
}
