using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// The messages of one log while an event changes them. An event that names a message that is not there changes nothing, so
/// that a log with lost events can still be read.
/// </summary>
internal struct Stage(EntityState before, DateTimeOffset at, DateTimeOffset? seenAt, List<Turn>? turns)
{
    private ImmutableArray<ShownMessage> _showing = before.Showing;
    private ImmutableList<Step> _waiting = before.Waiting;
    private bool _isWhileWatched = before.IsWhileWatched;
    private bool _mayDrop = before.DropAt is not null;

    private readonly long Sequence => before.Sequence + 1;

    public readonly EntityState PutInto(EntityState state) => state with
    {
        Sequence = Sequence,
        At = at,
        SeenAt = seenAt,
        Showing = _showing,
        Waiting = _waiting,
        IsWhileWatched = _isWhileWatched,
        DropAt = _mayDrop ? _waiting.Min(step => step.NotAfter) : null,
    };

    public void Open(MessageOpened opened)
    {
        if (EntityState.Find(_showing, opened.Id) is { } replaced)
        {
            NoteEnd(TurnKind.Replaced, replaced, isShowing: true);
            _showing = Without(_showing, replaced);
        }

        _showing = _showing.Add(Show(opened.Id, opened.Message, opened.ExpiresAt, opened.Origin));
    }

    public void Update(MessageUpdated updated)
    {
        if (Reach(updated.Id) is not { } shown)
        {
            ChangeWaiting(updated.Id, queued => Updated(queued, updated));
            return;
        }

        // A press that was meant for the old text must not answer the new, and its votes do not count for the new.
        var opening = shown.Waits && !updated.TextChanged ? shown.OnScreen.Opening : OpeningOf(updated.Message, shown.Origin);
        var onScreen = shown.OnScreen.Changed(updated.Message, at) with
        {
            ExpiresAt = updated.ExpiresAt,
            RevealedFrom = updated.TextChanged ? at : shown.OnScreen.RevealedFrom,
            Opening = updated.Message.Waits ? opening : 0,
        };
        var ballots = onScreen.Opening == shown.OnScreen.Opening ? shown.Ballots : Ballots.None;
        Replace(shown, shown with { OnScreen = onScreen, Ballots = ballots });
    }

    public void ChangeArguments(ArgumentsChanged changed)
    {
        if (Reach(changed.Id) is { } shown)
        {
            var message = WithArguments(shown.OnScreen.Message, changed);
            Replace(shown, shown with { OnScreen = shown.OnScreen.Changed(message, at) });
        }
        else
        {
            ChangeWaiting(changed.Id, queued => queued with { Message = WithArguments(queued.Message, changed) });
        }
    }

    public void Vote(VoteCast vote)
    {
        if (EntityState.Find(_showing, vote.Id) is { } shown)
        {
            var counted = shown with { Ballots = shown.Ballots.With(vote.Voter, vote.Choice ?? "") };
            _showing = _showing.Replace(shown, counted, ReferenceEqualityComparer.Instance);
            turns?.Add(TurnOf(TurnKind.Voted, counted) with { Choice = vote.Choice, By = vote.By, Text = vote.Text });
        }
    }

    public void Close(MessageRef wanted)
    {
        if (Reach(wanted) is not null)
        {
            End(wanted, TurnKind.Closed);
        }
        else if (WaitingSteps.Find(_waiting, wanted) is { } waiting)
        {
            NoteUnstarted(TurnKind.Dropped, waiting.Message, 1);
            _waiting = WaitingSteps.Remove(_waiting, waiting);
        }
    }

    public void End(MessageRef wanted, TurnKind how, string? choice = null, PlayerAnswer? answer = null)
    {
        if (Reach(wanted) is not { } shown)
        {
            return;
        }

        var isShowing = EntityState.Find(_showing, wanted) is not null;
        turns?.Add(EndOf(how, shown, isShowing) with { Choice = choice, By = answer?.By, Text = answer?.Text });
        if (isShowing)
        {
            _showing = Without(_showing, shown);
            return;
        }

        var held = EntityState.HeldStepWith(_waiting, wanted)!;
        var rest = Without(held.Shown, shown);
        _waiting = rest.IsEmpty ? _waiting.RemoveAt(IndexOf(held)) : _waiting.SetItem(IndexOf(held), held with { Shown = rest });
    }

    public void Queue(ImmutableArray<Step> steps, Placement placement)
    {
        if (placement == Placement.Instead)
        {
            EndAll();
        }
        else if (placement == Placement.First)
        {
            Hold(TimeSpan.Zero);
        }

        Insert(placement == Placement.Last ? _waiting.Count : 0, steps);
    }

    public void Insert(int index, ImmutableArray<Step> steps)
    {
        _waiting = steps is [var only] ? _waiting.Insert(index, only) : _waiting.InsertRange(index, steps);
        for (var i = 0; i < steps.Length; i++)
        {
            _mayDrop |= steps[i].NotAfter is not null;
            Note(TurnKind.Queued, steps[i], i + 1);
        }
    }

    public void StartNext()
    {
        if (_waiting is not [var step, ..])
        {
            return;
        }

        var showing = ImmutableArray.CreateBuilder<ShownMessage>();
        foreach (var queued in step.Messages)
        {
            showing.Add(Show(queued.Id, queued.Message, Schedule.End(at, queued.Duration), queued.Origin));
        }

        foreach (var shown in (step as HeldStep)?.AsOf(at).Shown ?? [])
        {
            showing.Add(shown with { OnScreen = shown.OnScreen with { ResumedAt = at } });
            Note(TurnKind.Resumed, showing[^1]);
        }

        _showing = showing.DrainToImmutable();
        _waiting = _waiting.RemoveAt(0);
        _isWhileWatched = step.WhileWatched;
    }

    /// <summary>Puts the current step at the front of the queue, as it was <paramref name="unseen"/> ago.</summary>
    public void Hold(TimeSpan unseen)
    {
        if (_showing.IsEmpty)
        {
            return;
        }

        var held = ImmutableArray.CreateBuilder<ShownMessage>(_showing.Length);
        foreach (var shown in _showing)
        {
            Note(TurnKind.Held, shown);

            // A message that is past its deadline was waiting for a sign of life from its viewer, so it starts again.
            var ran = at - Schedule.Later(shown.RunningSince, shown.OnScreen.RevealedFrom);
            var isOverdue = at - shown.OnScreen.ExpiresAt >= unseen;
            held.Add(shown.Shifted(unseen < ran && !isOverdue ? unseen : ran) with { WasWatched = HasBeenSeen(shown) });
        }

        _waiting = _waiting.Insert(0, new HeldStep(held.MoveToImmutable(), at) { WhileWatched = _isWhileWatched });
        _showing = [];
    }

    public void Drop(int index, int count)
    {
        if (index >= 0 && count >= 0 && count <= _waiting.Count - index)
        {
            NoteEnds(_waiting.GetRange(index, count));
            _waiting = _waiting.RemoveRange(index, count);
        }
    }

    /// <summary>Held steps stay, as a current step does.</summary>
    public void DropUnstarted()
    {
        NoteEnds(_waiting.Where(step => step is not HeldStep));
        _waiting = [.. _waiting.OfType<HeldStep>()];
    }

    public void EndAll()
    {
        foreach (var shown in _showing)
        {
            NoteEnd(TurnKind.Closed, shown, isShowing: true);
        }

        NoteEnds(_waiting);
        _showing = [];
        _waiting = [];
        _isWhileWatched = false;
    }

    /// <summary>Markup is parsed only for an event of format 2, or if a damaged log has lost the bytes that the patch is for.</summary>
    private static Message WithArguments(Message message, ArgumentsChanged changed)
    {
        var patched = changed.Patch is null ? null : BytePatch.Apply(changed.Patch, message.ToNbt().Span);
        return Message.FromStored(patched ?? message.ChangeArguments(changed.Arguments, out _, out _).ToNbt());
    }

    private static StepMessage Updated(StepMessage queued, MessageUpdated updated) => queued with
    {
        Message = updated.Message,
        Duration = updated.Duration ?? queued.Duration,
        IsDefaultDuration = queued.IsDefaultDuration && updated.Duration == queued.Duration,
    };

    private static Turn TurnOf(TurnKind kind, ShownMessage shown) =>
        new(kind, shown.Id, shown.OnScreen.Message) { Shown = shown, Origin = shown.Origin };

    private static ImmutableArray<ShownMessage> Without(ImmutableArray<ShownMessage> messages, ShownMessage shown) =>
        messages.Remove(shown, ReferenceEqualityComparer.Instance);

    private readonly long OpeningOf(Message message, Origin origin) =>
        message.Waits ? ShownMessage.OpeningOf(message, origin, at, Sequence) : 0;

    private readonly int IndexOf(Step step) => _waiting.IndexOf(step, 0, _waiting.Count, ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The showing or held message with an id. A held step is first brought up to now, as events count from now.
    /// </summary>
    private ShownMessage? Reach(MessageRef wanted)
    {
        if (EntityState.Find(_showing, wanted) is { } shown)
        {
            return shown;
        }

        if (EntityState.HeldStepWith(_waiting, wanted) is not { } held)
        {
            return null;
        }

        var current = held.AsOf(at);
        _waiting = _waiting.SetItem(IndexOf(held), current);
        return EntityState.Find(current.Shown, wanted);
    }

    private void Replace(ShownMessage old, ShownMessage updated)
    {
        Note(TurnKind.Updated, updated);
        if (EntityState.Find(_showing, old.Id) is not null)
        {
            _showing = _showing.Replace(old, updated, ReferenceEqualityComparer.Instance);
            return;
        }

        var held = EntityState.HeldStepWith(_waiting, old.Id)!;
        var shown = held.Shown.Replace(old, updated, ReferenceEqualityComparer.Instance);
        _waiting = _waiting.SetItem(IndexOf(held), held with { Shown = shown });
    }

    private void ChangeWaiting(string id, Func<StepMessage, StepMessage> change)
    {
        if (WaitingSteps.Find(_waiting, id) is { } waiting)
        {
            var updated = change(waiting.Message);
            _waiting = WaitingSteps.Replace(_waiting, waiting, updated);
            NoteUnstarted(TurnKind.Updated, updated, 1);
        }
    }

    private readonly ShownMessage Show(string id, Message message, DateTimeOffset? expiresAt, Origin origin)
    {
        var onScreen = new ScreenMessage(id, message, at, expiresAt)
        {
            Group = before.Id.Group,
            Channel = before.Id.Channel,
            Opening = OpeningOf(message, origin),
        };
        var shown = new ShownMessage(onScreen, Sequence) { Origin = origin };
        Note(TurnKind.Shown, shown);
        return shown;
    }

    private readonly void NoteEnds(IEnumerable<Step> steps)
    {
        var number = 0;
        foreach (var step in turns is null ? [] : steps)
        {
            if (step is HeldStep held)
            {
                foreach (var shown in held.Shown)
                {
                    NoteEnd(TurnKind.Closed, shown, isShowing: false);
                }
            }
            else
            {
                number++;
                Note(TurnKind.Dropped, step, number);
            }
        }
    }

    /// <summary>Whether a viewer has been ready while a message that shows now has shown.</summary>
    private readonly bool HasBeenSeen(ShownMessage shown) => shown.WasWatched || seenAt >= shown.RunningSince;

    private readonly bool? IfKnown(bool wasWatched, Origin origin) =>
        before.Id.Audience.IsGroup || origin.Sending == 0 ? null : wasWatched;

    private readonly Turn EndOf(TurnKind how, ShownMessage shown, bool isShowing) =>
        TurnOf(how, shown) with { WasWatched = IfKnown(isShowing ? HasBeenSeen(shown) : shown.WasWatched, shown.Origin) };

    private readonly void NoteEnd(TurnKind how, ShownMessage shown, bool isShowing) => turns?.Add(EndOf(how, shown, isShowing));

    private readonly void Note(TurnKind kind, ShownMessage shown) => turns?.Add(TurnOf(kind, shown));

    private readonly void Note(TurnKind kind, Step step, int number)
    {
        foreach (var queued in step.Messages)
        {
            NoteUnstarted(kind, queued, number);
        }
    }

    private readonly void NoteUnstarted(TurnKind kind, StepMessage queued, int number) =>
        turns?.Add(new Turn(kind, queued.Id, queued.Message)
        {
            Step = number,
            Origin = queued.Origin,
            WasWatched = kind == TurnKind.Dropped ? IfKnown(false, queued.Origin) : null,
        });
}
