using System.CommandLine;

namespace Embers.Host;

/// <summary>
/// A command of the program. Its action gets a <see cref="RunContext"/>; <see cref="Cli"/> reports what it throws.
/// </summary>
internal sealed class Verb(string name, string description) : Command(name, description)
{
    public Func<RunContext, Task<int>>? Body { get; private set; }

    /// <summary>Whether Ctrl+C is the usual way to end it, and so no failure.</summary>
    public bool RunsUntilStopped { get; init; }

    /// <summary>Sets an action that returns its <see cref="ExitCode"/>.</summary>
    public Verb Runs(Func<RunContext, Task<int>> body)
    {
        Body = body;

        // The parser lets a command that has subcommands stand alone only if it has an action.
        SetAction(_ => { });
        return this;
    }

    /// <inheritdoc cref="Runs(Func{RunContext, Task{int}})"/>
    public Verb Runs(Func<RunContext, int> body) => Runs(run => Task.FromResult(body(run)));
}
