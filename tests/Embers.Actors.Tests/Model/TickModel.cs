namespace Embers.Actors.Tests;

/// <summary>
/// The queue rules as a game client would run them: one tick at a time, counting down. It shares no code and no method
/// with the engine, which works from deadlines and never ticks.
/// </summary>
internal sealed class TickModel
{
    private readonly List<Line> _showing = [];
    private readonly Dictionary<(string Target, string Channel), Queue<Line[]>> _queues = [];
    private readonly HashSet<(string Player, string Group)> _members = [];
    private readonly HashSet<(string Player, Line Line)> _hidden = [];

    public int Now { get; private set; }

    public void Tick()
    {
        Now++;
        _showing.ForEach(line => line.Left--);
        _showing.RemoveAll(line => line.Left == 0);
        StartSteps();
    }

    public void Open(string target, string id, string text, int? ticks)
    {
        var old = Find(target, id);
        _showing.Remove(old);
        _showing.Add(new Line(target, old?.Channel, id, text, old?.Channel is null ? ticks : ticks ?? 60) { Opened = Now });
    }

    public bool Update(string target, string id, string text, int? ticks)
    {
        if (Find(target, id) is not { } line)
        {
            return false;
        }

        line.Text = text;
        line.Left = line.Channel is null ? ticks : ticks ?? line.Left;
        return true;
    }

    public bool Close(string target, string id)
    {
        var found = _showing.Remove(Find(target, id));
        StartSteps();
        return found;
    }

    public void CloseAll(string target)
    {
        Clear(target, null, stop: true);
        _showing.RemoveAll(line => line.Target == target);
        _hidden.UnionWith(_showing.Where(line => Sees(target, line)).Select(line => (target, line)).ToList());
    }

    public void Queue(string target, string channel, IEnumerable<(string Id, string Text, int? Ticks)[]> steps)
    {
        _queues.TryAdd((target, channel), new());
        foreach (var step in steps)
        {
            _queues[(target, channel)].Enqueue([.. step.Select(m => new Line(target, channel, m.Id, m.Text, m.Ticks ?? 60))]);
        }

        StartSteps();
    }

    public void Clear(string target, string channel, bool stop)
    {
        foreach (var key in _queues.Keys.Where(key => key.Target == target && (channel ?? key.Channel) == key.Channel).ToList())
        {
            _queues.Remove(key);
        }

        _showing.RemoveAll(line =>
            stop && line.Target == target && line.Channel is not null && (channel ?? line.Channel) == line.Channel);
    }

    public void SetMember(string player, string group, bool isMember)
    {
        _members.Remove((player, group));
        _members.UnionWith(isMember ? [(player, group)] : []);
        _hidden.RemoveWhere(hidden => !isMember && hidden.Player == player && hidden.Line.Target == group);
    }

    public string[] Screen(string player) =>
    [
        .. _showing.Where(line => Sees(player, line) && !_hidden.Contains((player, line)))
            .Select(line => Describe(line.Target, line.Channel, line.Id, line.Text, line.Opened, Now + line.Left))
            .Order(StringComparer.Ordinal),
    ];

    public static string Describe(string target, string channel, string id, string text, double opened, double? ends) =>
        FormattableString.Invariant($"{target} {channel ?? "-"} {id} '{text}' {opened}..{ends}");

    private bool Sees(string player, Line line) =>
        line.Target == player
        || (player.StartsWith("player:", StringComparison.Ordinal) && line.Target == "group:all")
        || _members.Contains((player, line.Target));

    private Line Find(string target, string id) =>
        _showing
            .Where(line => line.Target == target && line.Id == id)
            .OrderBy(line => line.Channel, StringComparer.Ordinal)
            .FirstOrDefault();

    private void StartSteps()
    {
        foreach (var (key, steps) in _queues)
        {
            if (!_showing.Any(line => (line.Target, line.Channel) == key) && steps.TryDequeue(out var step))
            {
                Array.ForEach(step, line => line.Opened = Now);
                _showing.AddRange(step);
            }
        }
    }

    private sealed class Line(string target, string channel, string id, string text, int? left)
    {
        public string Target => target;

        public string Channel => channel;

        public string Id => id;

        public string Text { get; set; } = text;

        public int? Left { get; set; } = left;

        public int Opened { get; set; }
    }
}
