using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.RandomCommands;

namespace Embers.Actors.Tests;

/// <summary>What may happen in one turn of a run. The first player has a viewer, which is mostly ready.</summary>
internal sealed partial class ModelRun
{
    private AttachedViewer _viewer;
    private Screen _latest;
    private bool _isReady = true;

    public async Task TakeTurnAsync()
    {
        if (_viewer is null)
        {
            await AttachAsync();
        }

        Func<Task> turn = _random.Next(400) switch
        {
            < 80 => PassTimeAsync,
            < 104 => PassivateAsync,
            < 108 => RestartAsync,
            < 124 => RepeatAsync,
            < 132 => ReuseKeyAsync,
            < 144 => ToggleReadyAsync,
            < 156 => SendUnawaitedAsync,
            < 158 => EraseAsync,
            < 160 => PruneAsync,
            < 163 => FailWriteAsync,
            < 166 => LoseTailAsync,
            < 167 => RunFastAsync,
            < 168 => RunSlowAsync,
            < 188 => PressTwiceAsync,
            < 194 => TakeBackAsync,
            < 199 => LoseLinkAsync,
            < 202 => TimeOutAsync,
            _ => () => PlayAsync(_commands.Next()),
        };
        _story.Add($"tick {_model.Now}: {turn.Method.Name}");
        await turn();

        // The engine does this by itself a moment after a member has left.
        await Wait.Until(async () => await _rig.Engine.Node.AskAsync(new Recount(Audience.Group("raid"))) is Woken);
    }

    private async Task PlayAsync(Move move)
    {
        var refusal = move.Play();
        Check(move.Command, refusal, (Reply)await SendAsync(move.Command));
    }

    private void Check(Command command, RefusalReason? refusal, Reply reply)
    {
        _story.Add($"  {command} -> {refusal}");
        Assert.True(refusal == (reply as Refused)?.Reason, $"{reply} after {Story}");

        var sendings = reply is Accepted done ? done.Sendings.SelectMany(step => step).Append(done.Sending).OfType<string>() : [];
        foreach (var (line, sending) in _model.Sent.FindAll(line => line.Sending is null).Zip(sendings))
        {
            line.Sending = sending;
        }

        // A reveal that is already complete changes nothing, and so leaves no receipt.
        var hasReceipt = reply is Accepted && command is { Key: not null } and not CompleteReveal;
        if (hasReceipt && _rig.Skew == TimeSpan.Zero)
        {
            _accepted.Add((command, reply, _model.Now));
        }
    }

    private Task PassTimeAsync()
    {
        _rig.Advance(Pass(_random.Next(8) == 0 ? 150 : 6));
        return Task.CompletedTask;
    }

    private async Task PassivateAsync()
    {
        await DetachAsync();
        if (_rig.Awake is [_, ..] awake)
        {
            _rig.Passivate(awake[Random.Shared.Next(awake.Length)]);
        }

        await AttachAsync();
    }

    private async Task RestartAsync()
    {
        _model.SetWatched(null);
        await _rig.RestartAsync(Pass(40));
        await AttachAsync();
    }

    private async Task RepeatAsync()
    {
        if (PickRemembered() is var (command, first))
        {
            Assert.Equivalent(first, Assert.IsType<Accepted>(await SendAsync(command)), strict: true);
        }
    }

    private async Task ReuseKeyAsync()
    {
        if (PickRemembered() is var (command, _) && _commands.Next(command.To).Command is var other
            && other.GetType() != command.GetType())
        {
            Check(other, RefusalReason.KeyReused, (Reply)await SendAsync(other with { Key = command.Key }));
        }
    }

    private Task ToggleReadyAsync()
    {
        _isReady = !_isReady;
        _viewer.SetReady(_isReady);
        _model.SetWatched(_isReady ? "player:alice" : null);
        return Task.CompletedTask;
    }

    /// <summary>One sender's commands take effect in order, though none is awaited.</summary>
    private async Task SendUnawaitedAsync()
    {
        // A step that needs a viewer starts only once the viewer's node has heard of its channel, which no sender waits for.
        _commands.WithTerms = _commands.MayLeave = false;
        var to = _commands.Pick(Targets);
        var moves = Enumerable.Range(0, 8).Select(_ => _commands.Next(to)).ToList();
        _commands.WithTerms = _commands.MayLeave = true;
        var replies = await Task.WhenAll(moves.Select(move => _rig.Engine.ExecuteAsync(move.Command)));
        foreach (var (move, reply) in moves.Zip(replies))
        {
            Check(move.Command, move.Play(), reply);
        }
    }

    private async Task EraseAsync()
    {
        var player = _commands.Pick(Players);
        await DetachAsync();
        await ReadFeedAsync();
        var erase = new ErasePlayer(player) { Key = $"erase{_story.Count}" };
        _model.Erase($"player:{player}");
        Check(erase, null, (Reply)await SendAsync(erase));

        // Which of a group's messages an answer went to is the player's data, and goes with the rest.
        _accepted.RemoveAll(each => each.Command is AnswerMessage answer && answer.Player == player);
        BlurRecentQuestions();
        foreach (var (_, tick) in _past.Keys.Where(key => key.Player == player).ToList())
        {
            _past.Remove((player, tick));
            if (tick >= _prunedBefore && tick % 10 == 0)
            {
                Assert.All(
                    (await _rig.Engine.GetScreenAsync(player, Rig.Tick(tick))).Messages,
                    shown => Assert.Equal("all", shown.Group));
            }
        }

        await AttachAsync();
    }

    private async Task PruneAsync()
    {
        await ReadFeedAsync();
        _prunedBefore = Math.Max(_prunedBefore, _model.Now - _random.Next(400));
        await new Pruner(_rig.Engine.Log, Rig.Tick(_prunedBefore), _rig.Engine.Node.Now - _keyWindow).RunAsync(default);
        BlurRecentQuestions();
        var refused = Assert.IsType<Refused>(await SendAsync(new GetScreen("alice", Rig.Tick(_prunedBefore - 1))));
        Assert.Equal(RefusalReason.Pruned, refused.Reason);
    }

    /// <summary>What is not on disk is not acknowledged, and its retry applies once.</summary>
    private async Task FailWriteAsync()
    {
        var move = _commands.Open(_commands.Pick(Targets), "e", "lost");
        var command = move.Command with { Key = $"failing{_story.Count}" };
        await ReadFeedAsync();
        await _rig.SqlAsync("CREATE TRIGGER broken BEFORE INSERT ON embers_journal BEGIN SELECT RAISE(ABORT, 'no disk'); END");
        Assert.IsType<Refused>(await SendOnceAsync(command));
        await _rig.SqlAsync("DROP TRIGGER broken");
        await CrashAsync();
        await PlayAsync(move with { Command = command });
    }

    /// <summary>A standby takes over without the last commands. They are gone, and nothing else is.</summary>
    private async Task LoseTailAsync()
    {
        await ReadFeedAsync();
        var kept = await _rig.NumberAsync("SELECT max(ordering) FROM embers_journal");
        _commands.MayLeave = false;
        for (var i = _random.Next(1, 4); i > 0; i--)
        {
            await SendAsync(_commands.Next().Command);
            await SettleAsync();
        }

        // The standby's ledger cannot be ahead of its journal.
        _commands.MayLeave = true;
        await _rig.Engine.Log.Database.ChangeHistoryAsync(connection => connection.ExecuteAsync($"""
            UPDATE embers_followers SET place = NULL WHERE name = 'ledger';
            DELETE FROM embers_ledger;
            DELETE FROM embers_endings;
            DELETE FROM embers_labelled;
            DELETE FROM embers_group_members;
            DELETE FROM embers_snapshot WHERE (persistence_id, sequence_number) IN (
              SELECT persistence_id, sequence_number FROM embers_journal WHERE ordering > {kept});
            DELETE FROM embers_journal WHERE ordering > {kept}
            """));
        await CrashAsync();
    }

    /// <summary>What is sent under a fast clock shows from the moment that the clock is right, for as long as it says.</summary>
    private async Task RunFastAsync()
    {
        await PassUntilStillAsync();
        await _rig.JumpToAsync(TimeSpan.FromHours(1));
        BlurRecentQuestions();
        _commands.WithTerms = _commands.MayLeave = false;
        for (var i = 0; i < 4; i++)
        {
            await PlayAsync(_commands.Next());
            await SettleAsync();
        }

        _commands.WithTerms = _commands.MayLeave = true;
        _model.DoubtWhatWasWatched();
        await ReadFeedAsync();
        await _rig.JumpToAsync(TimeSpan.Zero);
        await ReadFeedAsync();

        // An hour has passed, as far as the idempotency keys know.
        _accepted.RemoveAll(_ => _keyWindow < TimeSpan.FromHours(1));
    }

    /// <summary>Under a slow clock a message shows at once, and once the clock is right the past is as it was.</summary>
    private async Task RunSlowAsync()
    {
        await PlayAsync(new Move(new JoinGroup("alice", "raid"), () =>
        {
            _model.SetMember("player:alice", "group:raid", true);
            return null;
        }));
        await PassUntilStillAsync();
        if (_prunedBefore > 0)
        {
            // A log's start cannot be moved back again, and a send from before it makes the log keep more.
            return;
        }

        await _rig.JumpToAsync(TimeSpan.FromHours(-1));
        await Wait.Until(async () => await ClockRecord.ReadSetbackAsync(_rig.Engine.Log.Database) is not null);
        await PlayAsync(_commands.Open(Audience.Player("alice"), "e", "slow"));
        Assert.True(
            _model.Holder("player:alice", "e") is null || (await _rig.ShownAsync()).Contains("slow"), Story);

        // Whether a message that is showing outlasts a leap forwards depends on how soon the leap is noticed.
        await PassUntilStillAsync();
        await _rig.JumpToAsync(TimeSpan.Zero);
        await Wait.Until(async () => await _rig.NumberAsync("SELECT count(*) FROM embers_deadlines WHERE reason = 3") == 0);
        _accepted.Clear();
        BlurRecentQuestions();
        _model.DoubtWhatWasWatched();
    }

    private async Task PassUntilStillAsync()
    {
        while (_model.IsTicking)
        {
            _rig.Advance(Pass(30));
        }

        await ReadFeedAsync();
    }

    private async Task CrashAsync()
    {
        _model.DoubtWhatWasWatched();
        _model.Crash();
        _rig.Engine.Log.Database.RaiseGeneration();
        await DetachAsync();
        await ReadFeedAsync();
        await AttachAsync();
    }

    private void BlurRecentQuestions() => _commands.AimsUntil = _model.Now + 100;

    private (Command Command, Reply Reply)? PickRemembered()
    {
        _accepted.RemoveAll(each => Rig.Tick(_model.Now) - Rig.Tick(each.Tick) > _keyWindow);
        if (_accepted.Count == 0)
        {
            return null;
        }

        var (command, reply, _) = _commands.Pick(_accepted);
        _story.Add($"  {command}");
        return (command, reply);
    }

    private async Task AttachAsync()
    {
        _latest = null;
        _viewer = _rig.Engine.AttachViewer("alice", _isReady);
        _model.SetWatched(_isReady ? "player:alice" : null);
        await Wait.Until(() => Latest() is not null, "the viewer gets its screen");
    }

    private async Task DetachAsync()
    {
        _viewer.Leave();
        _model.SetWatched(null);
        await SettleAsync();
    }

    private Screen Latest()
    {
        _latest = _viewer.Screens.TryRead(out var screen) ? screen : _latest;
        return _latest;
    }

    private Task SettleAsync() => _rig.SettleAsync("alice");

    /// <summary>Runs the model for some ticks, keeping each tick's screens, and gives how many.</summary>
    private int Pass(int most)
    {
        var ticks = _random.Next(1, most + 1);
        for (var i = 0; i < ticks; i++)
        {
            foreach (var player in Players)
            {
                var screen = _model.Screen($"player:{player}");
                _past[(player, _model.Now)] = screen;
                _fullest = Math.Max(_fullest, screen.Length);
            }

            _model.Tick();
        }

        return ticks;
    }
}
