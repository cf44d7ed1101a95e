using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary>The log that a <c>logs</c> command reads, with the options that say how.</summary>
internal sealed partial class LogOperand
{
    private const string DayFormat = "yyyy-MM-dd";

    public Argument<string?> Log { get; } = new("LOG")
    {
        Description = "A log, which may be gzipped. [default: standard input]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Option<string> Encoding { get; } = new("--encoding")
    {
        HelpName = "NAME",
        Description = "The log's encoding, such as windows-1251 or gbk. [default: utf-8]",
    };

    public Option<string> Date { get; } = new("--date")
    {
        HelpName = "YYYY-MM-DD",
        Description = "The first day of a log whose times have no date. [default: the date in its name, or today]",
    };

    /// <summary>Null for standard input.</summary>
    public string? PathIn(RunContext run) => run.Get(Log) is "-" ? null : run.Get(Log);

    public T Read<T>(RunContext run, Func<Stream, LogReadOptions, T> read)
    {
        var path = PathIn(run);
        if (path is not null && !File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "this is a folder, not a file" : "there is no such file";
            throw new EmbersException($"{path}: {cause}.");
        }

        var options = new LogReadOptions
        {
            Name = path ?? "standard input",
            Encoding = EncodingOf(run),
            FirstDay = FirstDayOf(run, path),
            Report = run.Report,
        };
        try
        {
            using var log = path is null
                ? run.Terminal.OpenInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
            return read(log, options);
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException($"{options.Name}: {e.Message} Any entries before that were used.", e);
        }
    }

    private static DateOnly? Day(string text) =>
        DateOnly.TryParseExact(text, DayFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
        && day.Year is >= 1970 and < 9000
            ? day
            : null;

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex DayInName();

    private System.Text.Encoding? EncodingOf(RunContext run) => run.Get(Encoding) is { } name
        ? Encodings.Find(name)
            ?? throw new UsageException($"--encoding takes a name such as utf-8, windows-1251 or gbk, not '{name}'.")
        : null;

    private DateOnly? FirstDayOf(RunContext run, string? path) => run.Get(Date) is { } text
        ? Day(text) ?? throw new UsageException($"--date takes a day such as 2025-01-31, not '{text}'.")
        : Day(DayInName().Match(Path.GetFileName(path) ?? "").Value);
}
