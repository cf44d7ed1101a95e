using Embers.Testing;
using static Embers.Actors.Tests.RandomCommands;

namespace Embers.Actors.Tests;

/// <summary>The turns in which an answer or an ending could go wrong.</summary>
internal sealed partial class ModelRun
{
    /// <summary>A press names the opening that the player saw, and its repeat under another key does nothing.</summary>
    private async Task PressTwiceAsync()
    {
        var player = _commands.Pick(Players);
        var questions = (await _rig.Engine.GetScreenAsync(player)).Messages.Where(shown => shown.Opening != 0).ToList();
        if (questions.Count == 0)
        {
            return;
        }

        // An opening tells the messages of one log apart, and two logs may use the same.
        var shown = _commands.Pick(questions);
        if (questions.Count(other => other.Id == shown.Id && other.Opening == shown.Opening) > 1)
        {
            return;
        }

        var owner = shown.Group is null ? $"player:{player}" : $"group:{shown.Group}";
        var line = _model.Find($"player:{player}", owner, shown.Channel, shown.Id);
        foreach (var choice in new[] { _commands.Pick(["y", "m"]), "m" })
        {
            var answer = new AnswerMessage(player, shown.Id, choice)
            {
                Key = $"press{_story.Count}",
                Group = shown.Group,
                Channel = shown.Channel,
                Opening = shown.Opening,
            };
            await PlayAsync(new Move(answer, () => _model.Answer($"player:{player}", line, choice)));
        }
    }

    private async Task TakeBackAsync()
    {
        var label = _commands.Pick(Labels);
        await CheckLabelAsync(label);
        Assert.Equal(_model.TakeBack(label), await _rig.Engine.TakeBackLabelAsync(label));
        await CheckLabelAsync(label);
    }

    /// <summary>The viewer's link dies in silence, and is found dead some ticks later.</summary>
    private async Task LoseLinkAsync()
    {
        // While a step waits for a sign of life, its channel drops nothing either.
        if (!_isReady || _model.HasLastInstants)
        {
            return;
        }

        await DetachAsync();
        var diedAt = Rig.Tick(_model.Now);
        _viewer = _rig.Engine.AttachViewer("alice", checkLink: () => new TaskCompletionSource<DateTimeOffset?>().Task);
        _model.SetWatched("player:alice");
        await SettleAsync();
        _model.KillLink();
        _rig.Advance(Pass(60));
        _model.DoubtWhatWasWatched();
        _viewer.Leave(lastSeen: diedAt);
        _model.NoticeDeadLink();
        await SettleAsync();
        await AttachAsync();
    }

    /// <summary>The disk stalls until an attempt has timed out and the client has tried again. The command applies once.</summary>
    private async Task TimeOutAsync()
    {
        var move = _commands.Next();
        while (move.Command is not EnqueueSteps { WhileWatched: false })
        {
            move = _commands.Next();
        }

        await ReadFeedAsync();
        var node = _rig.Engine.Node;
        await node.Log.Database.WriteTurn.WaitAsync();
        var reply = _rig.Engine.ExecuteAsync(move.Command);
        try
        {
            await Wait.Until(() => node.Pending == 1, "the first attempt is taken");
            _timers.Clock.Advance(node.Settings.Retries.AttemptTimeout * 1.2);
            await Wait.Until(() => node.Pending == 2, "the second attempt is taken");
        }
        finally
        {
            node.Log.Database.WriteTurn.Release();
        }

        Check(move.Command, move.Play(), await reply);
    }
}
