using System.CommandLine;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers run</c>.</summary>
internal static class RunVerb
{
    public static Verb Create()
    {
        var path = new Argument<string>("SCRIPT") { Description = "A file with a command on each line, or a .mcfunction file." };
        var player = new Option<string>("--player") { HelpName = "NAME", Description = "Whom @p and @s mean." };
        var arg = SendingVerbs.ArgOption();
        return new Verb("run", "Run a script. The whole file is checked before anything is sent.") { path, player, arg }.Runs(
            run =>
            {
                var self = run.Get(player) is { } name ? Operands.Player(name) : null;
                return RunAsync(
                    run,
                    run.Get(path),
                    Script.Read(run.Get(path), self, run.Markup, run.Clock.GetUtcNow(), Operands.Arguments(run.Get(arg))));
            });
    }

    private static async Task<int> RunAsync(RunContext run, string path, Script script)
    {
        if (!script.Errors.IsEmpty)
        {
            foreach (var error in script.Errors)
            {
                run.Note($"error: {path}:{error.Line}: {error.Message}");
            }

            return ExitCode.Failed;
        }

        var ofMarkup =
            from step in script.Steps
            from message in step.Command.Messages()
            from warning in message.Warnings
            select new ScriptRemark(step.Line, warning.Message);
        var remarks = script.Warnings.Concat(ofMarkup).Distinct().Select(remark => ("warning", remark))
            .Concat(script.Skipped.Select(remark => ("note", remark)));
        foreach (var (kind, remark) in remarks.OrderBy(each => each.remark.Line))
        {
            run.Note($"{kind}: {path}:{remark.Line}: {remark.Message}");
        }

        if (script.Steps.IsEmpty)
        {
            run.Warn($"{path} has nothing to send.");
            return ExitCode.Done;
        }

        await SendAsync(run, path, script);
        return ExitCode.Done;
    }

    private static async Task SendAsync(RunContext run, string path, Script script)
    {
        var clock = new HeldClock(run.Clock);
        await using var connection = await EngineConnection.OpenAsync(run, clock);
        var start = clock.GetUtcNow();
        DateTimeOffset At(long tick) => start.AddMilliseconds(tick * Duration.MillisecondsPerTick);

        foreach (var step in script.Steps)
        {
            await clock.RunToAsync(At(step.Tick), run.Stopping);
            var command = step.Command with { Source = $"{Path.GetFileName(path)}:{step.Line}" };
            var reply = await connection.Embers.ExecuteAsync(command, run.Stopping);
            if (reply is Refused refused)
            {
                var before = step == script.Steps[0] ? "" : " The lines before it were sent.";
                throw new EmbersException($"{path}:{step.Line}: {refused.Detail}{before}");
            }

            var accepted = reply.EnsureAccepted();
            foreach (var warning in accepted.Warnings.Distinct())
            {
                run.Warn($"{path}:{step.Line}: {warning}");
            }

            SendingVerbs.PrintIds(run, command, accepted);
        }

        await clock.RunToAsync(At(script.Ticks), run.Stopping);
    }
}
