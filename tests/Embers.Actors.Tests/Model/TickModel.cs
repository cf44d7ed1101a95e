namespace Embers.Actors.Tests;

/// <summary>
/// The rules as a game client would run them: one tick at a time, counting down. It shares no code and no method with the engine,
/// which works from deadlines and never ticks. A command gives the reason for which it is refused, or null.
/// </summary>
internal sealed class TickModel
{
    public const int MostShowing = 3;

    private readonly List<Line> _direct = [];
    private readonly List<ModelChannel> _channels = [];
    private readonly HashSet<(string Player, string Group)> _members = [];
    private string _watched;

    public int Now { get; private set; }

    public List<Happening> Feed { get; } = [];

    /// <summary>Whether anything will happen if no command comes.</summary>
    public bool IsTicking =>
        Showing.Any(line => line.Left is not null)
        || _channels.SelectMany(channel => channel.Queue).Any(step => step.NotBefore > Now || step.NotAfter is not null);

    private IEnumerable<Line> Showing => _direct.Concat(_channels.SelectMany(channel => channel.Current?.Lines ?? []));

    private IEnumerable<Line> All =>
        _direct.Concat(_channels.SelectMany(channel => channel.Steps).SelectMany(step => step.Lines));

    public static string Describe(
        string target, string channel, string id, string text, double opened, double? ends, bool isComplete) =>
        FormattableString.Invariant($"{target} {channel ?? "-"} {id} '{text}' {opened}..{ends}{(isComplete ? " complete" : "")}");

    public void Tick()
    {
        Now++;
        foreach (var held in _channels.SelectMany(channel => channel.Queue).SelectMany(step => step.Lines))
        {
            held.Opened++;
        }

        foreach (var line in Showing.ToList())
        {
            line.Left--;
            line.Ran++;
            if (line.Left == 0)
            {
                End(line, "Expired", line.Waits ? "y" : null);
            }
        }

        Settle();
    }

    public RefusalReason? Open(string target, Phrase phrase)
    {
        var old = Showing.Where(line => line.Target == target && line.Id == phrase.Id).MinBy(Place, StringComparer.Ordinal);
        if (old is null && _direct.Count(line => line.Target == target) == MostShowing)
        {
            return RefusalReason.LimitReached;
        }

        var lines = old?.Channel is null ? _direct : ChannelOf(old).Current.Lines;
        lines.Remove(old);
        lines.Add(new Line(target, old?.Channel, phrase));
        Show(lines[^1]);
        return null;
    }

    public RefusalReason? Update(string target, Phrase phrase) => With(target, phrase.Id, line =>
    {
        line.Text = phrase.Text;
        line.Waits = phrase.Waits;
        line.Left = line.Channel is null ? phrase.Ticks : phrase.Ticks ?? line.Left;
        line.Ran = 0;
        line.CompletedBy.Clear();
    });

    public RefusalReason? ChangeText(string target, string id, string text) => With(target, id, line => line.Text = text);

    public RefusalReason? Close(string target, string id) => With(target, id, line => End(line, "Closed"));

    public RefusalReason? Answer(string player, string id, string choice) =>
        Press(player, id, isOffered: choice == "y", line => End(line, "Answered", choice));

    public RefusalReason? CompleteReveal(string player, string id) =>
        Press(player, id, isOffered: true, line => line.CompletedBy.Add(player));

    public void CloseAll(string target)
    {
        Clear(target, null, stop: true);
        _direct.FindAll(line => line.Target == target).ForEach(line => End(line, "Closed"));
        Forget(target);
        Showing.Where(line => Sees(target, line)).ToList().ForEach(line => line.HiddenFrom.Add(target));
    }

    public void Erase(string player)
    {
        _direct.RemoveAll(line => line.Target == player);
        _channels.RemoveAll(channel => channel.Target == player);
        _members.RemoveWhere(member => member.Player == player);
        Forget(player);
    }

    public void Queue(string target, string name, IEnumerable<Phrase[]> steps, Terms terms)
    {
        var channel = ChannelOf(target, name);
        var command = new object();
        var queued = steps.Select((step, index) =>
            new ModelStep([.. step.Select(phrase => new Line(target, name, phrase))], command, terms.WhileWatched)
            {
                NotBefore = index == 0 ? terms.NotBefore : null,
                NotAfter = index == 0 ? terms.NotAfter : null,
            }).ToList();
        var replaced = terms.Mode == QueueMode.Replace ? channel.Steps.ToList() : [];
        if (terms.Mode != QueueMode.Append)
        {
            channel.Hold();
        }

        channel.Queue.InsertRange(terms.Mode == QueueMode.Append ? channel.Queue.Count : 0, queued);
        Remove(channel, replaced);
        Settle();
    }

    public void Clear(string target, string name, bool stop)
    {
        foreach (var channel in _channels.Where(channel => channel.Target == target && (name ?? channel.Name) == channel.Name))
        {
            Remove(channel, [.. channel.Steps.Where(step => stop || !step.HasStarted)]);
            channel.IsPaused &= !stop;
        }

        Settle();
    }

    public void SetPaused(string target, string name, bool isPaused)
    {
        ChannelOf(target, name).IsPaused = isPaused;
        Settle();
    }

    public void SetMember(string player, string group, bool isMember)
    {
        if (isMember)
        {
            _members.Add((player, group));
            return;
        }

        _members.Remove((player, group));
        All.Where(line => line.Target == group).ToList().ForEach(line => line.HiddenFrom.Remove(player));
    }

    /// <summary>Says which player, if any, has a viewer that is ready.</summary>
    public void SetWatched(string player)
    {
        _watched = player;
        Settle();
    }

    /// <summary>The engine forgets how much of each watched step was seen, so those go back.</summary>
    public void Crash()
    {
        var watched = _channels.Where(channel => channel.Current?.WhileWatched == true);
        foreach (var line in watched.SelectMany(channel => channel.Current.Lines))
        {
            line.Opened += line.Ran;
            line.Left += line.Ran;
        }

        SetWatched(null);
    }

    public string[] Screen(string player) =>
    [
        .. OnScreen(player)
            .Select(line => Describe(
                line.Target,
                line.Channel,
                line.Id,
                line.Text + (line.Waits ? "yn" : ""),
                line.Opened,
                Now + line.Left,
                line.CompletedBy.Contains(player)))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Where a message stands, or null if the target holds none with that id.</summary>
    public MessageState? StateOf(string target, string id)
    {
        if (Showing.Any(IsIt))
        {
            return MessageState.Showing;
        }

        var steps = _channels.SelectMany(channel => channel.Queue).Where(step => step.Lines.Exists(IsIt)).ToList();
        if (steps.Exists(step => step.HasStarted))
        {
            return MessageState.Paused;
        }

        return steps.Count > 0 ? MessageState.Waiting : null;

        bool IsIt(Line line) => line.Target == target && line.Id == id;
    }

    /// <summary>
    /// Sorts a player's own messages before those of 'all' and of other groups, and direct ones before channels.
    /// </summary>
    private static string Place(Line line) =>
        $"{(line.Target.StartsWith("player", StringComparison.Ordinal) ? "" : line.Target)} {line.Channel}";

    private bool Sees(string player, Line line) =>
        line.Target == player
        || (player.StartsWith("player:", StringComparison.Ordinal) && line.Target == "group:all")
        || _members.Contains((player, line.Target));

    private IEnumerable<Line> OnScreen(string player) =>
        Showing.Where(line => Sees(player, line) && !line.HiddenFrom.Contains(player));

    private ModelChannel ChannelOf(Line line) => ChannelOf(line.Target, line.Channel);

    private ModelChannel ChannelOf(string target, string name)
    {
        if (!_channels.Exists(channel => channel.Target == target && channel.Name == name))
        {
            _channels.Add(new ModelChannel(target, name));
        }

        return _channels.Single(channel => channel.Target == target && channel.Name == name);
    }

    private void Forget(string player)
    {
        foreach (var line in All)
        {
            line.HiddenFrom.Remove(player);
            line.CompletedBy.Remove(player);
        }
    }

    /// <summary>Acts on the message that a command means: a direct one, or else the first channel's that has started.</summary>
    private RefusalReason? With(string target, string id, Action<Line> act)
    {
        var inChannels = _channels.OrderBy(channel => channel.Name, StringComparer.Ordinal)
            .SelectMany(channel => channel.Steps)
            .Where(step => step.HasStarted)
            .SelectMany(step => step.Lines);
        if (_direct.Concat(inChannels).FirstOrDefault(line => line.Target == target && line.Id == id) is not { } found)
        {
            return RefusalReason.NotFound;
        }

        act(found);
        Settle();
        return null;
    }

    private RefusalReason? Press(string player, string id, bool isOffered, Action<Line> act)
    {
        var found = OnScreen(player).Where(line => line.Id == id).OrderBy(Place, StringComparer.Ordinal)
            .MaxBy(line => line.Waits);
        if (found is null)
        {
            return RefusalReason.NotFound;
        }

        if (!found.Waits || !isOffered)
        {
            return RefusalReason.Invalid;
        }

        act(found);
        Settle();
        return null;
    }

    private void Show(Line line)
    {
        line.Opened = Now;
        Tell("Shown", line);
    }

    private void End(Line line, string how, string choice = null)
    {
        Tell(how, line, choice);
        if (_direct.Remove(line))
        {
            return;
        }

        var channel = ChannelOf(line);
        var step = channel.Steps.Single(step => step.Lines.Contains(line));
        step.Lines.Remove(line);
        if (step.Lines.Count == 0)
        {
            Remove(channel, [step], hasPlayedOut: true);
        }
    }

    private void Remove(ModelChannel channel, List<ModelStep> steps, bool hasPlayedOut = false)
    {
        foreach (var step in steps)
        {
            step.Lines.ForEach(line => Tell(step.HasStarted ? "Closed" : "Dropped", line));
            channel.Queue.Remove(step);
            channel.Current = channel.Current == step ? null : channel.Current;
        }

        if (steps.Count > 0 && channel.IsEmpty)
        {
            Feed.Add(new Happening("ChannelEnded", channel.Target, channel.Name, null, hasPlayedOut.ToString(), Now));
        }
    }

    private void Tell(string type, Line line, string choice = null) =>
        Feed.Add(new Happening(type, line.Target, line.Channel, line.Id, choice, Now));

    private void Settle()
    {
        foreach (var channel in _channels)
        {
            if (channel.Current is { } current && !MayRun(channel, current))
            {
                channel.Hold();
            }

            TryStart(channel);
            while (channel.Queue.Where(step => step.NotAfter <= Now).MinBy(step => step.NotAfter) is { } late)
            {
                Remove(channel, channel.Queue.FindAll(step => step.Command == late.Command));
                TryStart(channel);
            }
        }
    }

    private bool MayRun(ModelChannel channel, ModelStep step) =>
        !channel.IsPaused && (!step.WhileWatched || channel.Target == _watched);

    private void TryStart(ModelChannel channel)
    {
        if (channel is not { Current: null, Queue: [var next, ..] } || !MayRun(channel, next) || next.NotBefore > Now
            || next.NotAfter < Now)
        {
            return;
        }

        channel.Queue.RemoveAt(0);
        channel.Current = next;
        next.NotAfter = null;
        next.Lines.ForEach(line => line.Ran = 0);
        if (!next.HasStarted)
        {
            next.HasStarted = true;
            next.Lines.ForEach(Show);
        }
    }
}
