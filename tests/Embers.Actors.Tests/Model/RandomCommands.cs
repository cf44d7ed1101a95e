using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>A command, and how to make the model carry it out.</summary>
internal sealed record Move(Command Command, Func<RefusalReason?> Play);

/// <summary>Makes every kind of command at random, over so few names that they keep meeting.</summary>
internal sealed class RandomCommands(Random random, TickModel model)
{
    public static readonly string[] Players = ["alice", "Zoë"];
    public static readonly string[] Channels = ["intro", "quest:1", "hud"];
    public static readonly string[] MessageIds = ["a", "b", "c", "d"];
    public static readonly string[] Labels = ["spring", "sale"];
    public static readonly Audience[] Targets =
    [
        .. Players.Select(Audience.Player),
        Audience.Player("alice"),
        Audience.Group("raid"),
        Audience.Everyone,
    ];

    private int _made;

    /// <summary>Whether steps may be given instants, or made to need a viewer.</summary>
    public bool WithTerms { get; set; } = true;

    /// <summary>Whether a player may leave a group. The votes that this completes end a moment later.</summary>
    public bool MayLeave { get; set; } = true;

    /// <summary>Until this tick no answer lacks its opening, since a mishap has blurred which questions have just ended.</summary>
    public int AimsUntil { get; set; }

    public T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>A command with a key of its own. Its text is markup that a player might type, and must stay as it is.</summary>
    public Move Next(Audience? audience = null)
    {
        _made++;
        var move = Make(audience ?? Pick(Targets), $"<b>{{t}}#{_made}");
        return move with { Command = move.Command with { Key = $"key{_made}" } };
    }

    public Move Open(Audience to, string id, string text)
    {
        var phrase = Word(id, text);
        return new(new OpenMessage(to, MessageOf(phrase), id) { Label = phrase.Label }, () => model.Open(to.ToString(), phrase));
    }

    private static Message MessageOf(Phrase phrase) => Message.FromMarkup(
        (phrase.IsVote ? "[vote]{t}" : "{t}")
            + (phrase.Waits ? "<choice id=y default>y</choice><choice id=n disabled>n</choice><choice id=m>m</choice>" : ""),
        phrase.Ticks,
        ("t", phrase.Text));

    private static Move Always(Command command, Action play) => new(command, () =>
    {
        play();
        return null;
    });

    private static DateTimeOffset? Instant(int? tick) => tick is { } known ? Rig.Tick(known) : null;

    private Move Make(Audience to, string text)
    {
        var target = to.ToString();
        var id = Pick(MessageIds);
        var channel = Pick(Channels);
        var someChannel = random.Next(3) == 0 ? null : channel;
        var phrase = Word(id, text);
        var choice = Pick(["y", "y", "m", "n", null]);
        var isMember = random.Next(3) > 0 || !MayLeave;
        return random.Next(to.IsGroup ? 34 : 44) switch
        {
            < 5 => Open(to, id, text),
            < 9 => new(new UpdateMessage(to, id, MessageOf(phrase)), () => model.Update(target, phrase)),
            < 12 => new(new ChangeArguments(to, id, [("t", text)]), () => model.ChangeText(target, id, text)),
            < 15 => new(new CloseMessage(to, id), () => model.Close(target, id)),
            < 25 => Enqueue(to, channel, text),
            < 26 => Always(new CloseAllMessages(to), () => model.CloseAll(target)),
            < 27 => Always(new ClearQueue(to, someChannel), () => model.Clear(target, someChannel, stop: false)),
            < 29 => Always(new StopQueue(to, someChannel), () => model.Clear(target, someChannel, stop: true)),
            < 31 => Always(new PauseChannel(to, channel), () => model.SetPaused(target, channel, true)),
            < 34 => Always(new ResumeChannel(to, channel), () => model.SetPaused(target, channel, false)),
            < 39 when model.Now >= AimsUntil => new(new AnswerMessage(to.Id, id, choice), () => model.Answer(target, id, choice)),
            < 41 => new(new CompleteReveal(to.Id, id), () => model.CompleteReveal(target, id)),
            _ => Always(
                isMember ? new JoinGroup(to.Id, "raid") : new LeaveGroup(to.Id, "raid"),
                () => model.SetMember(target, "group:raid", isMember)),
        };
    }

    private Move Enqueue(Audience to, string channel, string text)
    {
        var steps = Enumerable.Range(0, random.Next(1, 4)).Select(step => Step($"{text}.{step}")).ToList();
        var terms = new Terms(Pick([QueueMode.Append, QueueMode.Append, QueueMode.Replace, QueueMode.Interrupt]));
        if (WithTerms)
        {
            var notBefore = terms.Mode != QueueMode.Interrupt && random.Next(6) == 0
                ? model.Now + random.Next(-3, 20)
                : (int?)null;
            var notAfter = random.Next(5) == 0 ? (notBefore ?? model.Now - 2) + random.Next(30) : (int?)null;
            terms = terms with { WhileWatched = !to.IsGroup && random.Next(3) == 0, NotBefore = notBefore, NotAfter = notAfter };
        }

        var queued = steps.Select(
            step => step.Select(phrase => new QueuedMessage(MessageOf(phrase), phrase.Id) { Label = phrase.Label }).ToImmutableArray());
        var command = new EnqueueSteps(to, channel, [.. queued])
        {
            Mode = terms.Mode,
            WhileWatched = terms.WhileWatched,
            NotBefore = Instant(terms.NotBefore),
            NotAfter = Instant(terms.NotAfter),
        };
        return Always(command, () => model.Queue(to.ToString(), channel, steps, terms));
    }

    private Phrase[] Step(string text) =>
    [
        .. MessageIds
            .OrderBy(_ => random.Next())
            .Take(random.Next(1, TickModel.MostShowing + 1))
            .ToList()
            .Select(id => Word(id, text)),
    ];

    private Phrase Word(string id, string text)
    {
        var waits = random.Next(3) == 0;
        var ticks = random.Next(6) == 0 ? (int?)null : random.Next(1, 30);
        return new(id, text, ticks, waits, IsVote: waits && random.Next(2) == 0, Label: random.Next(3) == 0 ? Pick(Labels) : null);
    }
}
