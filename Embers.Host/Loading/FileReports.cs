using Embers.Ops;

namespace Embers.Host;

/// <summary>Tells the user what is wrong in their files, and remembers whether any of it was an error.</summary>
internal static class FileReports
{
    extension(RunContext run)
    {
        /// <summary>Failed if any file or rule has been rejected, and otherwise done.</summary>
        public int Outcome => TallyOf(run).HasError ? ExitCode.Failed : ExitCode.Done;

        public void Report(FileProblem problem)
        {
            TallyOf(run).HasError |= problem.Kind == ProblemKind.Error;
            run.Note($"{problem.Kind.ToString().ToLowerInvariant()}: {problem}");
        }
    }

    private static Tally TallyOf(RunContext run) => run.Once(() => new Tally());

    private sealed class Tally
    {
        public bool HasError { get; set; }
    }
}
