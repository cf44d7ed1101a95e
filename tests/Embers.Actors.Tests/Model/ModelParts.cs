namespace Embers.Actors.Tests;

/// <summary>What a message is sent as. One that waits offers the default choice <c>y</c>, and a disabled <c>n</c>.</summary>
internal sealed record Phrase(string Id, string Text, int? Ticks, bool Waits);

/// <summary>The terms of some queued steps, with instants in ticks.</summary>
internal sealed record Terms(
    QueueMode Mode = QueueMode.Append, bool WhileWatched = false, int? NotBefore = null, int? NotAfter = null);

/// <summary>Something that the feed must tell of.</summary>
internal sealed record Happening(string Type, string Target, string Channel, string Id, string Detail, int Tick)
{
    public override string ToString() => $"{Type} {Target} {Channel} {Id} {Detail}";
}

/// <summary>A message, which counts its own ticks down.</summary>
internal sealed class Line(string target, string channel, Phrase phrase)
{
    public string Target => target;

    public string Channel => channel;

    public string Id => phrase.Id;

    public string Text { get; set; } = phrase.Text;

    public bool Waits { get; set; } = phrase.Waits;

    public int? Left { get; set; } = phrase.Ticks ?? (channel is null || phrase.Waits ? null : 60);

    public int Opened { get; set; }

    /// <summary>The ticks since it opened, resumed or got new text: what a crash may make it show again.</summary>
    public int Ran { get; set; }

    public HashSet<string> CompletedBy { get; } = [];

    public HashSet<string> HiddenFrom { get; } = [];
}

internal sealed class ModelStep(List<Line> lines, object command, bool whileWatched)
{
    public List<Line> Lines => lines;

    /// <summary>The same for the steps that were queued together.</summary>
    public object Command => command;

    public bool WhileWatched => whileWatched;

    public int? NotBefore { get; init; }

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
