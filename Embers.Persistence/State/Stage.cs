using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// The messages of one log while an event changes them. An event that names a message that is not there changes nothing, so
/// that a log with lost events can still be read.
/// </summary>
internal struct Stage(EntityState before, DateTimeOffset at, List<Turn>? turns)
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
        Showing = _showing,
        Waiting = _waiting,
        IsWhileWatched = _isWhileWatched,
        DropAt = _mayDrop ? _waiting.Min(step => step.NotAfter) : null,
    };

    public void Open(MessageOpened opened)
    {
        if (EntityState.Find(_showing, opened.Id) is { } replaced)
        {
            Note(TurnKind.Replaced, replaced);
            _showing = Without(_showing, replaced);
        }

        _showing = _showing.Add(Show(opened.Id, opened.Message, opened.ExpiresAt));
    }

    public void Update(MessageUpdated updated)
    {
        if (Reach(updated.Id) is not { } shown)
        {
            return;
        }

        // A press that was meant for the old text must not answer the new.
        var opening = shown.Waits && !updated.TextChanged ? shown.OnScreen.Opening : ShownMessage.OpeningOf(at, Sequence);
        var onScreen = shown.OnScreen.Changed(updated.Message, at) with
        {
            ExpiresAt = updated.ExpiresAt,
            RevealedFrom = updated.TextChanged ? at : shown.OnScreen.RevealedFrom,
            Opening = updated.Message.Waits ? opening : 0,
        };
        Replace(shown, shown with { OnScreen = onScreen });
    }

    public void ChangeArguments(ArgumentsChanged changed)
    {
        if (Reach(changed.Id) is { } shown)
        {
            var message = WithArguments(shown.OnScreen.Message, changed);
            Replace(shown, shown with { OnScreen = shown.OnScreen.Changed(message, at) });
        }
    }

    public void End(string id, TurnKind how, string? choice = null, string? by = null)
    {
        if (Reach(id) is not { } shown)
        {
            return;
        }

        turns?.Add(new Turn(how, id, shown.OnScreen.Message) { Shown = shown, Choice = choice, By = by });
        if (EntityState.Find(_showing, id) is not null)
        {
            _showing = Without(_showing, shown);
            return;
        }

        var held = EntityState.HeldStepWith(_waiting, id)!;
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
            showing.Add(Show(queued.Id, queued.Message, Schedule.End(at, queued.Duration)));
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
            held.Add(shown.Shifted(unseen < ran && !isOverdue ? unseen : ran));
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
            Note(TurnKind.Closed, shown);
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

    private static ImmutableArray<ShownMessage> Without(ImmutableArray<ShownMessage> messages, ShownMessage shown) =>
        messages.Remove(shown, ReferenceEqualityComparer.Instance);

    private readonly int IndexOf(Step step) => _waiting.IndexOf(step, 0, _waiting.Count, ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The showing or held message with an id. A held step is first brought up to now, as events count from now.
    /// </summary>
    private ShownMessage? Reach(string id)
    {
        if (EntityState.Find(_showing, id) is { } shown)
        {
            return shown;
        }

        if (EntityState.HeldStepWith(_waiting, id) is not { } held)
        {
            return null;
        }

        var current = held.AsOf(at);
        _waiting = _waiting.SetItem(IndexOf(held), current);
        return EntityState.Find(current.Shown, id);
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

    private readonly ShownMessage Show(string id, Message message, DateTimeOffset? expiresAt)
    {
        var onScreen = new ScreenMessage(id, message, at, expiresAt)
        {
            Group = before.Id.Group,
            Channel = before.Id.Channel,
            Opening = message.Waits ? ShownMessage.OpeningOf(at, Sequence) : 0,
        };
        var shown = new ShownMessage(onScreen, Sequence);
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
                    Note(TurnKind.Closed, shown);
                }
            }
            else
            {
                number++;
                Note(TurnKind.Dropped, step, number);
            }
        }
    }

    private readonly void Note(TurnKind kind, ShownMessage shown) =>
        turns?.Add(new Turn(kind, shown.Id, shown.OnScreen.Message) { Shown = shown });

    private readonly void Note(TurnKind kind, Step step, int number)
    {
        foreach (var queued in step.Messages)
        {
            turns?.Add(new Turn(kind, queued.Id, queued.Message) { Step = number });
        }
    }
}
