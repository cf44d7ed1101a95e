using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using Embers.Text;

namespace Embers.Host;

/// <summary>Parses a command line, runs its command, and turns every failure into one line and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(Verb[] verbs, string[] args, Terminal terminal, CancellationToken stop = default)
    {
        var common = new CommonOptions();
        var root = new RootCommand("On-screen text for game servers, with a log that can draw any past screen again.")
        {
            HelpName = "embers",
        };

        // Markup may start with '[' and a target with '@', so directives and response files are off.
        root.Directives.Clear();
        Array.ForEach(common.All, root.Add);
        Array.ForEach(verbs, root.Add);
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        var parsed = root.Parse(args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args, parser);

        if (parsed.Action is not (null or ParseErrorAction) && parsed.Action != parsed.CommandResult.Command.Action)
        {
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
        }

        if (UsageMistake.In(parsed) is { } mistake)
        {
            return Fail(terminal, $"{mistake} See '{NameOf(parsed.CommandResult)} --help'.", ExitCode.WrongUsage);
        }

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var interrupt = StopOn(PosixSignal.SIGINT, terminal, stopping);
        using var terminate = StopOn(PosixSignal.SIGTERM, terminal, stopping);
        return await RunAsync((Verb)parsed.CommandResult.Command, new RunContext(parsed, common, terminal, stopping.Token));
    }

    private static async Task<int> RunAsync(Verb verb, RunContext run)
    {
        try
        {
            return await verb.Body!(run);
        }
        catch (OperationCanceledException) when (run.Stopping.IsCancellationRequested)
        {
            return verb.RunsUntilStopped ? ExitCode.Done : Fail(run.Terminal, "Stopped before the end.", ExitCode.Failed);
        }
        catch (Exception e) when (e is EmbersException or IOException or UnauthorizedAccessException)
        {
            return Fail(run.Terminal, e.Message, e is UsageException ? ExitCode.WrongUsage : ExitCode.Failed);
        }
        catch (Exception e)
        {
            // Not a user's mistake, so the trace is what a bug report needs.
            run.Note("error: Embers met a fault of its own. Please report it, with these lines:");
            Array.ForEach(e.ToString().Split(Environment.NewLine), run.Note);
            return ExitCode.Failed;
        }
    }

    private static int Fail(Terminal terminal, string message, int exitCode)
    {
        terminal.Error.WriteLine($"error: {TerminalText.Safe(message)}");
        return exitCode;
    }

    private static string NameOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{NameOf(parent)} {result.Command.Name}" : "embers";

    /// <summary>The first signal asks the command to stop; a second one ends the process.</summary>
    private static PosixSignalRegistration? StopOn(PosixSignal signal, Terminal terminal, CancellationTokenSource stopping) =>
        !terminal.OwnsSignals ? null : PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !stopping.IsCancellationRequested;
            _ = stopping.CancelAsync();
        });
}
