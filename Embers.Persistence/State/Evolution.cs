using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// The one reading of an event. Messages change only through <see cref="Stage"/>, which notes each <see cref="Turn"/>, so the
/// state, the feed, stories and the timeline cannot disagree on what an event did.
/// </summary>
internal struct Evolution(EntityState before, EntityEvent happened, List<Turn>? turns)
{
    private const int MostViewers = 16;

    // A player completes one reveal at a time, so this is far more than can be on their screen.
    private const int MostReveals = 32;

    private Stage _stage = new(before, happened.At, (happened.At - happened.SeenAgo) ?? before.SeenAt, turns);
    private EntityState _state = before;

    public EntityState Run()
    {
        switch (happened)
        {
            case MessageOpened opened:
                _stage.Open(opened);
                break;
            case MessageUpdated updated:
                _stage.Update(updated);
                break;
            case ArgumentsChanged changed:
                _stage.ChangeArguments(changed);
                break;
            case MessageClosed closed:
                _stage.Close(new MessageRef(closed.Id, closed.Sending));
                break;
            case MessageExpired expired:
                _stage.End(expired.Id, TurnKind.Expired, expired.Choice);
                break;
            case MessageAnswered answered:
                _stage.End(answered.Id, TurnKind.Answered, answered.Choice, answered);
                break;
            case VoteCast vote:
                _stage.Vote(vote);
                break;
            case VoteEnded ended:
                _stage.End(new MessageRef(ended.Id, ended.Sending), TurnKind.Answered, ended.Choice);
                break;

            case StepsQueued queued:
                _stage.Queue(queued.Steps, queued.Placement);
                _state = queued.Checkpoint is null ? _state : _state with { Checkpoint = CheckpointOf(queued) };
                break;
            case StepsRequeued requeued:
                _stage.Insert(0, requeued.Steps);
                break;
            case StepStarted or StepResumed:
                _stage.StartNext();
                break;
            case StepHeld held:
                _stage.Hold(held.Unseen);
                break;
            case StepsDropped dropped:
                _stage.Drop(dropped.Index, dropped.Count);
                break;
            case ChannelPaused:
                _stage.Hold(TimeSpan.Zero);
                _state = _state with { IsPaused = true };
                break;
            case ChannelResumed:
                _state = _state with { IsPaused = false };
                break;
            case QueueCleared:
                _stage.DropUnstarted();
                break;
            case QueueStopped:
                _stage.EndAll();
                _state = _state with { IsPaused = false };
                break;
            case EpochRaised raised:
                _stage.EndAll();
                _state = _state with { IsPaused = false, Epoch = raised.Epoch };
                break;

            case AllClosed closed:
                CloseAll(closed.Hidden);
                break;
            case PlayerErased:
                CloseAll([]);
                _state = _state with { Groups = [], InSession = false };
                break;
            default:
                _state = WithNoMessageChanged(_state, happened);
                break;
        }

        return _stage.PutInto(_state);
    }

    private static EntityState WithNoMessageChanged(EntityState state, EntityEvent happened) => happened switch
    {
        ChannelOpened e => state with { Channels = Including(state.Channels, e.Channel) },
        ChannelRetired e => state with { Channels = state.Channels.Remove(e.Channel) },
        CheckpointDeleted => state with { Checkpoint = null },
        CommandRouted or AnswerRouted => state,
        RevealCompleted e => state with { Reveals = [.. state.Reveals.TakeLast(MostReveals - 1), Bare(e)] },
        GroupJoined e => state with { Groups = Including(state.Groups, e.Group) },
        GroupLeft e => state with
        {
            Groups = state.Groups.Remove(e.Group),
            Hidden = state.Hidden.RemoveAll(hidden => hidden.Entity.Group == e.Group),
        },
        SessionStarted e => state with { Session = e.Number, InSession = true, Viewer = null, Viewers = [] },
        ViewerDescribed e => state with { Viewer = e.Details, Viewers = With(state.Viewers, e.Details) },
        SessionEnded => state with { InSession = false },
        _ => throw new ArgumentException($"{happened.GetType().Name} is not an event of this release.", nameof(happened)),
    };

    private static ImmutableArray<ViewerDetails> With(ImmutableArray<ViewerDetails> viewers, ViewerDetails reported) =>
        viewers.FirstOrDefault(viewer => viewer.Connection == reported.Connection) is { } earlier
            ? viewers.Replace(earlier, reported)
            : [.. viewers.TakeLast(MostViewers - 1), reported];

    private static SavedCheckpoint CheckpointOf(StepsQueued queued)
    {
        var question = queued.Steps[^1].Messages[^1];
        return new SavedCheckpoint(queued.Checkpoint!, new MessageRef(question.Id, question.Origin.Sending));
    }

    private static RevealCompleted Bare(RevealCompleted e) => new(e.Entity, e.Id, e.Opening) { At = e.At };

    private static ImmutableArray<string> Including(ImmutableArray<string> names, string name) =>
        names.Contains(name) ? names : names.Add(name).Sort(StringComparer.Ordinal);

    private void CloseAll(ImmutableArray<HiddenMessage> hidden)
    {
        _stage.EndAll();
        _state =
            _state with { Channels = [], Reveals = [], Epoch = _state.Epoch + 1, ClosedAllAt = happened.At, Hidden = hidden };
    }
}
