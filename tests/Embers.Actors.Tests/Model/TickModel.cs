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
    private readonly Dictionary<(string Target, string Id), int> _questionEnded = [];
    private string _watched;

    // A viewer that has left in this very tick has still seen what shows in it.
    private string _watchedInThisTick;

    // A crash may lose the record of that viewer, and then either answer is right for what opens after it has left.
    private int _crashedAt = -1;
    private bool _isLinkDead;

    public int Now { get; private set; }

    public List<Happening> Feed { get; } = [];

    /// <summary>Every message that has been sent, in order, but for those of erased players.</summary>
    public List<Line> Sent { get; } = [];

    public bool HasLastInstants => _channels.SelectMany(channel => channel.Queue).Any(step => step.NotAfter is not null);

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
        _watchedInThisTick = _watched;
        foreach (var held in _channels.SelectMany(channel => channel.Queue).SelectMany(step => step.Lines))
        {
            held.Opened++;
        }

        foreach (var line in Showing.ToList())
        {
            line.Left--;
            line.Ran++;
            if (_isLinkDead && NeedsViewer(line))
            {
                line.Unseen++;
            }
            else if (line.Left == 0)
            {
                End(line, "Expired", line.Waits ? line.Winner : null);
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
        if (lines.Remove(old))
        {
            Tell("Closed", old);
        }

        lines.Add(new Line(target, old?.Channel, phrase));
        Sent.Add(lines[^1]);
        Show(lines[^1]);
        return null;
    }

    public RefusalReason? Update(string target, Phrase phrase) => With(target, phrase.Id, line =>
    {
        line.Text = phrase.Text;
        line.Waits = phrase.Waits;
        line.IsVote = phrase.IsVote;
        line.Ballots.Clear();
        line.Left = line.Channel is null ? phrase.Ticks : phrase.Ticks ?? line.Left;
        if (StateOf(line) == MessageState.Waiting && phrase.Ticks is null && !line.HasOwnTicks)
        {
            line.Left = phrase.Waits ? null : 60;
        }

        // Ticks that are the default for the new words count as the default.
        line.HasOwnTicks = phrase.Ticks is not null || line.Left != (phrase.Waits ? null : 60);
        line.Ran = 0;
        line.CompletedBy.Clear();
    });

    public RefusalReason? ChangeText(string target, string id, string text) => With(target, id, line => line.Text = text);

    public RefusalReason? Close(string target, string id) => With(target, id, Withdraw);

    /// <summary>Gives how many there were.</summary>
    public int TakeBack(string label)
    {
        var lines = All.Where(line => line.Label == label).OrderBy(line => line.Sending, StringComparer.Ordinal).ToList();
        foreach (var line in lines.Where(line => line.Ending is null))
        {
            Withdraw(line);
            Settle();
        }

        return lines.Count;
    }

    /// <summary>An answer that names no opening.</summary>
    public RefusalReason? Answer(string player, string id, string choice) => Press(player, id, line =>
        HasJustEnded(player, id) || (choice is "y" or "m" && HasJustEnded(line.Target, id))
            ? RefusalReason.Conflict
            : Answer(player, line, choice));

    /// <summary>An answer that names the very message.</summary>
    public RefusalReason? Answer(string player, Line line, string choice)
    {
        if (!OnScreen(player).Contains(line))
        {
            return RefusalReason.NotFound;
        }

        if (choice is not ("y" or "m"))
        {
            return RefusalReason.Invalid;
        }

        if (!line.IsVote)
        {
            End(line, "Answered", choice);
        }
        else if (line.Ballots.TryAdd(player, choice))
        {
            Tell("Voted", line, choice);
        }
        else
        {
            return RefusalReason.Conflict;
        }

        Settle();
        return null;
    }

    public RefusalReason? CompleteReveal(string player, string id) => Press(player, id, line =>
    {
        line.CompletedBy.Add(player);
        return null;
    });

    public Line Find(string player, string target, string channel, string id) =>
        OnScreen(player).Single(line => line.Target == target && line.Channel == channel && line.Id == id);

    public void CloseAll(string target)
    {
        Clear(target, null, stop: true);
        _direct.FindAll(line => line.Target == target).ForEach(line => End(line, "Closed"));
        Forget(target);
        Showing.Where(line => Sees(target, line)).ToList().ForEach(line => line.HiddenFrom.Add(target));
    }

    public void Erase(string player)
    {
        // An erase takes the record of a viewer that left in this tick.
        _watchedInThisTick = _watchedInThisTick == player ? _watched : _watchedInThisTick;
        _direct.RemoveAll(line => line.Target == player);
        _channels.RemoveAll(channel => channel.Target == player);
        _members.RemoveWhere(member => member.Player == player);
        Sent.RemoveAll(line => line.Target == player);
        Forget(player);
        Settle();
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
        Sent.AddRange(queued.SelectMany(step => step.Lines));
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
        Settle();
    }

    /// <summary>Says which player, if any, has a viewer that is ready.</summary>
    public void SetWatched(string player)
    {
        _watched = player;
        _watchedInThisTick ??= player;
        Settle();
    }

    /// <summary>From now on a step that needs a viewer runs, but does not run out.</summary>
    public void KillLink() => _isLinkDead = true;

    /// <summary>The link is found dead, so those steps go back to where they were when it died.</summary>
    public void NoticeDeadLink()
    {
        _isLinkDead = false;
        foreach (var line in Showing)
        {
            line.Opened += line.Unseen;
            line.Left += line.Unseen;
            line.Unseen = 0;
        }

        SetWatched(null);
    }

    /// <summary>After a crash, a dead link or a wrong clock, the engine may not know who saw what shows.</summary>
    public void DoubtWhatWasWatched()
    {
        foreach (var line in All)
        {
            line.WasWatched = null;
        }
    }

    /// <summary>The engine forgets how much of each watched step was seen, so those go back.</summary>
    public void Crash()
    {
        _crashedAt = Now;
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
            .Where(line => !NeedsViewer(line) || ChannelOf(line).Current.Lines.TrueForAll(each => !(each.Left <= 0)))
            .Select(line => Describe(
                line.Target,
                line.Channel,
                line.Id,
                line.Text + (line.Waits ? "ynm" : "") + (line.IsVote ? TallyFor(player, line) : ""),
                line.Opened,
                Now + line.Left,
                line.CompletedBy.Contains(player)))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The message that an id means: one that shows, or else one that is held, or else one that waits.</summary>
    public Line Holder(string target, string id) => _direct
        .Concat(_channels.OrderBy(channel => channel.Name, StringComparer.Ordinal)
            .SelectMany(each => each.Steps)
            .SelectMany(step => step.Lines))
        .Where(line => line.Target == target && line.Id == id)
        .MinBy(line => Array.IndexOf([MessageState.Showing, MessageState.Paused, MessageState.Waiting], StateOf(line)));

    public MessageState StateOf(Line line) => line switch
    {
        { Ending: not null } => MessageState.Ended,
        _ when Showing.Contains(line) => MessageState.Showing,
        _ => StepOf(line).HasStarted ? MessageState.Paused : MessageState.Waiting,
    };

    private static string TallyFor(string player, Line line) =>
        $" {line.VotesFor("y")},0,{line.VotesFor("m")} {line.Ballots.GetValueOrDefault(player)}";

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

    private ModelStep StepOf(Line line) => ChannelOf(line).Steps.Single(step => step.Lines.Contains(line));

    private bool? IsWatchedInThisTick(Line line)
    {
        var hasLeft = line.Target == _watchedInThisTick && line.Target != _watched;
        return hasLeft && _crashedAt == Now ? null : line.Target == _watchedInThisTick;
    }

    private bool NeedsViewer(Line line) => line.Channel is not null && StepOf(line).WhileWatched;

    private bool HasJustEnded(string target, string id) => _questionEnded.TryGetValue((target, id), out var tick) && Now - tick < 100;

    private RefusalReason? With(string target, string id, Action<Line> act)
    {
        if (Holder(target, id) is not { } found)
        {
            return RefusalReason.NotFound;
        }

        act(found);
        Settle();
        return null;
    }

    private RefusalReason? Press(string player, string id, Func<Line, RefusalReason?> act)
    {
        var found = OnScreen(player).Where(line => line.Id == id).OrderBy(Place, StringComparer.Ordinal)
            .MaxBy(line => line.Waits);
        return found is null ? RefusalReason.NotFound : found.Waits ? act(found) : RefusalReason.Invalid;
    }

    private void Withdraw(Line line) => End(line, StateOf(line) == MessageState.Waiting ? "Dropped" : "Closed");

    private void Show(Line line)
    {
        line.Opened = Now;
        line.WasWatched |= IsWatchedInThisTick(line);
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
        var step = StepOf(line);
        step.Lines.Remove(line);
        if (step.Lines.Count > 0)
        {
            return;
        }

        // The instants of steps that were queued together bind the first of them that is left.
        if (!step.HasStarted && channel.Queue.FindAll(each => each.Command == step.Command) is [var first, var heir, ..] && first == step)
        {
            heir.NotBefore = step.NotBefore;
            heir.NotAfter = step.NotAfter;
        }

        Remove(channel, [step], hasPlayedOut: step.HasStarted);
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

    private void Tell(string type, Line line, string choice = null)
    {
        Feed.Add(new Happening(type, line.Target, line.Channel, line.Id, choice, Now) { Line = line });
        line.Ending = type is "Shown" or "Voted" ? null : Feed[^1];
        line.WasWatched = _isLinkDead ? null : line.WasWatched;
        if (line.Waits && type is "Answered" or "Expired" or "Closed")
        {
            _questionEnded[(line.Target, line.Id)] = Now;
        }
    }

    private bool HasAllVotes(Line line) =>
        line.Ballots.Count > 0
        && line.Target != "group:all"
        && _members.Where(member => member.Group == line.Target).All(member => line.Ballots.ContainsKey(member.Player));

    private void Settle()
    {
        All.Where(HasAllVotes).ToList().ForEach(line => End(line, "Answered", line.Winner));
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

        foreach (var line in Showing.Where(line => line.Target == _watchedInThisTick))
        {
            line.WasWatched = _isLinkDead ? null : line.WasWatched | IsWatchedInThisTick(line);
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
