using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>Outcomes, stories and labels must all tell of each sending what the model, and so the feed, does.</summary>
internal sealed partial class ModelRun
{
    private static Audience AudienceOf(Line line) =>
        line.Target.Split(':') is ["group", var name] ? Audience.Group(name) : Audience.Player(line.Target["player:".Length..]);

    private bool IsPruned(Line line) => line.Ending?.Tick < _prunedBefore;

    /// <summary>An id alone means the message that is furthest along or, if all have ended, one of the last to end.</summary>
    private async Task CheckOutcomeAsync(Audience to, string id)
    {
        var answer = await SendAsync(new GetOutcome(to, id));
        var sent = _model.Sent.FindAll(line => line.Target == to.ToString() && line.Id == id);
        var lastEnd = sent.Max(line => line.Ending?.Tick);
        var meant = _model.Holder(to.ToString(), id) is { } held ? [held] : sent.FindAll(line => line.Ending.Tick == lastEnd);
        if (answer is Refused { Reason: RefusalReason.NotFound })
        {
            Assert.True(meant.TrueForAll(IsPruned), $"{to} {id} is not found after {Story}");
            return;
        }

        var outcome = Assert.IsType<Outcome>(answer);
        Assert.True(meant.Exists(line => line.Sending == outcome.Sending), $"{outcome} for {to} {id} after {Story}");
    }

    private async Task CheckSendingAsync(Line line)
    {
        var answer = await SendAsync(new GetOutcome(AudienceOf(line), line.Id) { Sending = line.Sending });
        if (answer is Refused { Reason: RefusalReason.NotFound } && IsPruned(line))
        {
            return;
        }

        var outcome = Assert.IsType<Outcome>(answer);
        var expected = $"{_model.StateOf(line)} {line.Ending?.Type} {line.Ending?.Detail} {line.Ending?.Tick}";
        var told = $"{outcome.State} {outcome.Ending} {outcome.Choice} {(outcome.At - Rig.Start)?.TotalMilliseconds / 50}";
        AssertSame([expected], [told], $"the outcome of {line.Sending}");
        if (line.Ending is null)
        {
            return;
        }

        var hasTally = line.IsVote && line.Ending.Type != "Dropped";
        Assert.Equal(hasTally ? [line.VotesFor("y"), 0, line.VotesFor("m")] : null, outcome.Votes?.Values);
        var wasWatched = AudienceOf(line).IsGroup ? null : line.WasWatched ?? outcome.Watched;
        Assert.True(wasWatched == outcome.Watched, $"{line.Target} has the wrong watched for {line.Text} in {outcome}, after {Story}");
        await CheckStoryAsync(line);
    }

    /// <summary>The story is of the last sending of that id when the message ended, which may be another.</summary>
    private async Task CheckStoryAsync(Line around)
    {
        await ReadFeedAsync();
        using var log = ReplayLog.OpenFolder(_rig.Data);
        var audience = AudienceOf(around);
        var at = Rig.Tick(Math.Max(around.Ending.Tick, _prunedBefore));
        var story = await log.WhyAsync(audience, around.Id, at, new EntityId(audience, around.Channel), default);
        if (_model.Sent.Find(line => line.Sending == story?.Sending) is { Ending: { } ending })
        {
            var how = story.Outcome == MessageOutcome.Replaced ? MessageOutcome.Closed : story.Outcome;
            AssertSame(
                [$"{ending.Type} {ending.Detail} {Rig.Tick(ending.Tick):O}"],
                [$"{how} {story.Choice} {story.EndedAt:O}"],
                $"the story of {story.Sending}");
            _storiesChecked++;
        }
    }

    private async Task CheckLabelAsync(string label)
    {
        await ReadFeedAsync();
        var counts = await _rig.Engine.CountLabelAsync(label);
        var lines = _model.Sent.FindAll(line => line.Label == label);
        long In(MessageState state) => lines.Count(line => _model.StateOf(line) == state);
        long With(string type) => lines.Count(line => line.Ending?.Type == type && !IsPruned(line));

        var expected = new StateCounts(In(MessageState.Waiting), In(MessageState.Showing), In(MessageState.Paused), Ended: 0);
        Assert.True(expected == counts.States with { Ended = 0 }, $"{counts.States} is not {expected} after {Story}");
        Assert.Equal(new EndingCounts(With("Answered"), With("Expired"), With("Closed"), With("Dropped")), counts.Outcomes);
    }
}
