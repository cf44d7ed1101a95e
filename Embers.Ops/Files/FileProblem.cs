using System.Globalization;
using Embers.Text;

namespace Embers.Ops;

/// <summary>How much a <see cref="FileProblem"/> matters.</summary>
public enum ProblemKind
{
    /// <summary>Something was done as asked, or is of no use here.</summary>
    Note,

    /// <summary>Something was skipped, or may not do what its author meant.</summary>
    Warning,

    /// <summary>A rule or a whole file was rejected.</summary>
    Error,
}

/// <summary>Something that an operator should know about one of their files. A line of 0 means the whole file.</summary>
public sealed record FileProblem(ProblemKind Kind, string File, int Line, string Message)
{
    /// <summary>The form <c>file:line: message</c>.</summary>
    public override string ToString() => $"{new Place(File, Line)}: {Message}";
}

/// <summary>Where something was written.</summary>
internal readonly record struct Place(string File, int Line)
{
    public FileProblem Note(string message) => new(ProblemKind.Note, File, Line, message);

    public FileProblem Warning(string message) => new(ProblemKind.Warning, File, Line, message);

    public FileProblem Error(string message) => new(ProblemKind.Error, File, Line, message);

    public ProblemException Failure(string message) => new(Error(message));

    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>Ends the reading of a rule or a file.</summary>
internal sealed class ProblemException(FileProblem problem) : EmbersException(problem.ToString())
{
    public FileProblem Problem { get; } = problem;

    /// <summary>Reads one rule. If it is broken, that is reported and the caller goes on to the next.</summary>
    public static void SkipIfBroken(string what, Action<FileProblem> report, Action read)
    {
        try
        {
            read();
        }
        catch (ProblemException e)
        {
            report(e.Problem with { Message = $"{e.Problem.Message} The {what} is skipped." });
        }
    }

    /// <summary>The problem behind a failure to read <paramref name="file"/>.</summary>
    public static FileProblem Describe(EmbersException failure, string file)
    {
        if (failure is ProblemException known)
        {
            return known.Problem;
        }

        var rest = failure.Message.StartsWith($"{file}:", StringComparison.Ordinal)
            ? failure.Message[(file.Length + 1)..]
            : failure.Message;
        return rest.Split(':', 2) is [var number, var cause] && int.TryParse(number, CultureInfo.InvariantCulture, out var line)
            ? new Place(file, line).Error(cause.Trim())
            : new Place(file, 0).Error(rest.Trim());
    }
}
