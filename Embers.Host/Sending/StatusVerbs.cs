using System.CommandLine;
using System.Text.Json;
using Embers.Actors;

namespace Embers.Host;

/// <summary>The commands that say where a message or a channel stands: <c>outcome</c> and <c>channels</c>.</summary>
internal static class StatusVerbs
{
    public static Verb Outcome()
    {
        var target = TargetArgument();
        var id = new Argument<string>("ID") { Description = "The message's id." };
        var wait = new Option<bool>("--wait") { Description = "Wait until it has ended." };
        var json = JsonOption();
        var verb = new Verb("outcome", "Print where a message stands, or how it ended.") { target, id, wait, json };
        return verb.Runs(async run =>
        {
            var to = Operands.Target(run.Get(target));
            var message = Operands.Id("message id", run.Get(id));
            await using var connection = await EngineConnection.OpenExistingAsync(run);
            var outcome = await connection.Embers.GetOutcomeAsync(to, message, TimeSpan.Zero, run.Stopping);
            if (run.Get(wait) && outcome.State != MessageState.Ended)
            {
                if (connection.Embers is EmbersEngine)
                {
                    run.Warn("No server is running, so no one can answer, and other commands wait for this one.");
                }

                outcome = await Waiting.WhenEndedAsync(connection.Embers, to, message, run.Stopping);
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

    private static Argument<string> TargetArgument() => new("TARGET") { Description = Operands.TargetHelp };

    private static Option<bool> JsonOption() => new("--json") { Description = "Print JSON, as the HTTP route gives it." };

    /// <summary>One word, and then the choice if there is one, so that a shell can <c>read</c> the two.</summary>
    private static string Words(Outcome outcome)
    {
        var word = outcome.Ending is { } ending ? ApiJson.WordFor(ending) : ApiJson.WordFor(outcome.State);
        return outcome.Choice is null ? word : $"{word} {outcome.Choice}";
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
