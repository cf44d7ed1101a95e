using Embers.Testing;

namespace Embers.Ops.Tests;

/// <summary>A scratch folder, and what was reported about the files in it.</summary>
public abstract class Files : IDisposable
{
    private readonly List<FileProblem> _problems = [];

    protected Scratch Folder { get; } = new();

    protected FileProblem[] Problems
    {
        get
        {
            lock (_problems)
            {
                return [.. _problems];
            }
        }
    }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Report(FileProblem problem)
    {
        lock (_problems)
        {
            _problems.Add(problem);
        }
    }

    /// <summary>Writes JSON in which ' stands for ".</summary>
    protected string Json(string name, string json) => Folder.Write(name, json.Replace('\'', '"'));

    protected void WasReported(ProblemKind kind, string pattern) =>
        Assert.True(
            Problems.Any(problem => problem.Kind == kind && System.Text.RegularExpressions.Regex.IsMatch($"{problem}", pattern)),
            string.Join('\n', Problems.AsEnumerable()));
}
