using System.CommandLine;
using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>The commands that say where a message or a channel stands: <c>outcome</c>, <c>channels</c> and <c>checkpoint</c>.</summary>
internal static class StatusVerbs
{
    public static Verb Outcome()
    {
        var target = TargetArgument();
        var id = new Argument<string>("ID") { Description = "The message's id." };
        var sending = new Option<string>("--sending") { HelpName = "SENDING", Description = "This sending of the id, and not the newest." };
        var wait = new Option<bool>("--wait") { Description = "Wait until it has ended." };
        var json = JsonOption();
        var verb = new Verb("outcome", "Print where a message stands, or how it ended.") { target, id, sending, wait, json };
        return verb.Runs(async run =>
        {
            var to = Operands.Target(run.Get(target));
            var read = new GetOutcome(to, Operands.Id("message id", run.Get(id))) { Sending = run.Get(sending) };
            await using var connection = await EngineConnection.OpenExistingAsync(run);
            var outcome = await connection.Embers.GetOutcomeAsync(read, TimeSpan.Zero, run.Stopping);
            if (run.Get(wait) && outcome.State != MessageState.Ended)
            {
                if (connection.Embers is EmbersEngine)
                {
                    run.Warn("No server is running, so no one can answer, and other commands wait for this one.");
                }

                outcome = await Waiting.WhenEndedAsync(connection.Embers, read with { Sending = outcome.Sending }, run.Stopping);
            }

            run.Print(run.Get(json) ? JsonSerializer.Serialize(OutcomeBody.Of(outcome), ApiJson.Options) : Words(outcome));
            return ExitCode.Done;
        });
    }

    public static Verb Channels()
    {
        var target = TargetArgument();
        var json = JsonOption();
        var verb = new Verb("channels", "Print each channel's state, what shows and what waits.") { target, json };
        return verb.Runs(async run =>
        {
            var to = Operands.Target(run.Get(target));
            await using var connection = await EngineConnection.OpenExistingAsync(run);
            var channels = await connection.Embers.GetChannelsAsync(to, run.Stopping);
            if (run.Get(json))
            {
                run.Print(JsonSerializer.Serialize(new ChannelList(channels), ApiJson.Options));
            }
            else if (channels.IsEmpty)
            {
                run.Note($"Every channel of {to} is idle.");
            }
            else
            {
                PrintTable(run, channels);
            }

            return ExitCode.Done;
        });
    }

    public static Verb Checkpoint()
    {
        var target = TargetArgument();
        var channel = new Argument<string>("CHANNEL") { Description = "The queue's name." };
        var delete = new Option<bool>("--delete") { Description = "Delete it, and print nothing." };
        var json = JsonOption();
        var verb = new Verb("checkpoint", "Print a channel's checkpoint, or delete it.") { target, channel, delete, json };
        return verb.Runs(async run =>
        {
            var to = Operands.Target(run.Get(target));
            var name = Operands.Id("channel name", run.Get(channel));
            await using var connection = await EngineConnection.OpenExistingAsync(run);
            if (run.Get(delete))
            {
                var command = new DeleteCheckpoint(to, name) { Source = "cli" };
                (await connection.Embers.ExecuteAsync(command, run.Stopping)).EnsureAccepted();
                return ExitCode.Done;
            }

            var saved = await connection.Embers.GetCheckpointAsync(to, name, run.Stopping)
                ?? throw new EmbersException($"The channel {name} of {to} has no checkpoint.");
            run.Print(run.Get(json) ? JsonSerializer.Serialize(CheckpointBody.Of(saved), ApiJson.Options) : saved.Text);
            run.Note($"Its question, {saved.Id}: {Words(saved.Outcome)}");
            return ExitCode.Done;
        });
    }

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON, as the HTTP route gives it." };

    private static Argument<string> TargetArgument() => new("TARGET") { Description = Operands.TargetHelp };

    /// <summary>One word, and then the choice and the typed text if there are any, so that a shell can <c>read</c> them.</summary>
    private static string Words(Outcome outcome)
    {
        var word = outcome.Ending is { } ending ? ApiJson.WordFor(ending) : ApiJson.WordFor(outcome.State);
        string?[] words = [word, outcome.Choice, outcome.Text];
        return string.Join(' ', words.Where(each => !string.IsNullOrEmpty(each)));
    }

    private static void PrintTable(RunContext run, IEnumerable<ChannelStatus> channels)
    {
        using var table = new Table(run, "CHANNEL", "STATE", "STEP", "ID", "TEXT");
        foreach (var channel in channels)
        {
            var state = ApiJson.WordFor(channel.State);
            var current = channel.Showing.Select(message => (Step: "current", Message: message));
            var later = channel.Waiting.SelectMany((step, index) => step.Select(message => ($"+{index + 1}", message)));
            var rows = current.Concat(later).DefaultIfEmpty(("-", new ChannelMessage("-", "")));
            foreach (var (step, message) in rows)
            {
                table.Add(channel.Name, state, step, message.Id, message.Text);
            }
        }
    }
}
