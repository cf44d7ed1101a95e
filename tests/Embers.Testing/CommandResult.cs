namespace Embers.Testing;

/// <summary>How a run of the program ended.</summary>
public sealed record CommandResult(int ExitCode, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>This result, or an exception that shows the output if the exit code is not 0.</summary>
    public CommandResult Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Expected exit code 0: {this}");

    /// <summary>The one line on standard error of a run that ended with this exit code and printed no results.</summary>
    public string FailedWith(int exitCode) => ExitCode == exitCode && Out.Length == 0 && ErrorLines is [var line]
        ? line
        : throw new InvalidOperationException($"Expected exit code {exitCode} and one line: {this}");

    public override string ToString() => $"exit code {ExitCode}\n--- out\n{Out}--- error\n{Error}";
}
