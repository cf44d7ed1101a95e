namespace Embers.Actors.Tests;

/// <summary>What a message is sent as. One that waits offers the default choice <c>y</c>, a disabled <c>n</c>, and <c>m</c>.</summary>
internal sealed record Phrase(string Id, string Text, int? Ticks, bool Waits, bool IsVote = false, string Label = null);

/// <summary>The terms of some queued steps, with instants in ticks.</summary>
internal sealed record Terms(
    QueueMode Mode = QueueMode.Append, bool WhileWatched = false, int? NotBefore = null, int? NotAfter = null);

/// <summary>Something that the feed must tell of.</summary>
internal sealed record Happening(string Type, string Target, string Channel, string Id, string Detail, int Tick)
{
    public Line Line { get; init; }

    public override string ToString() => $"{Type} {Target} {Channel} {Id} {Detail} {Line?.Sending} {Line?.Label}";
}

/// <summary>A message, which counts its own ticks down.</summary>
internal sealed class Line(string target, string channel, Phrase phrase)
{
    public string Target => target;

    public string Channel => channel;

    public string Id => phrase.Id;

    public string Label => phrase.Label;

    /// <summary>What the engine's reply called it.</summary>
    public string Sending { get; set; }

    public Happening Ending { get; set; }

    public bool IsVote { get; set; } = phrase.IsVote;

    /// <summary>The choice of each player who has voted.</summary>
    public Dictionary<string, string> Ballots { get; } = [];

    /// <summary>Whether it has shown to a viewer that was ready. Null once a mishap has left that in doubt.</summary>
    public bool? WasWatched { get; set; } = false;

    /// <summary>The ticks for which it has run on a dead link.</summary>
    public int Unseen { get; set; }

    public bool HasOwnTicks { get; set; } = phrase.Ticks is not null;

    public string Text { get; set; } = phrase.Text;

    public bool Waits { get; set; } = phrase.Waits;

    public int? Left { get; set; } = phrase.Ticks ?? (channel is null || phrase.Waits ? null : 60);

    public int Opened { get; set; }

    /// <summary>The ticks since it opened, resumed or got new text: what a crash may make it show again.</summary>
    public int Ran { get; set; }

    public HashSet<string> CompletedBy { get; } = [];

    public HashSet<string> HiddenFrom { get; } = [];

    public int VotesFor(string choice) => Ballots.Values.Count(each => each == choice);

    /// <summary>The default wins a tie, and so also a time-out with no votes.</summary>
    public string Winner => VotesFor("m") > VotesFor("y") ? "m" : "y";
}

internal sealed class ModelStep(List<Line> lines, object command, bool whileWatched)
{
    public List<Line> Lines => lines;

    /// <summary>The same for the steps that were queued together.</summary>
    public object Command => command;

    public bool WhileWatched => whileWatched;

    public int? NotBefore { get; set; }

    public int? NotAfter { get; set; }

    public bool HasStarted { get; set; }
}

internal sealed class ModelChannel(string target, string name)
{
    public string Target => target;

    public string Name => name;

    public ModelStep Current { get; set; }

    public List<ModelStep> Queue { get; } = [];

    public bool IsPaused { get; set; }

    public bool IsEmpty => Current is null && Queue.Count == 0;

    public IEnumerable<ModelStep> Steps => Current is null ? Queue : Queue.Prepend(Current);

    public void Hold()
    {
        if (Current is not null)
        {
            Queue.Insert(0, Current);
            Current = null;
        }
    }
}
