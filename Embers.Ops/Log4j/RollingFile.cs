using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Embers.Text;
using log4net.Appender;
using log4net.Core;

namespace Embers.Ops;

/// <summary>log4net's file appender with Log4j's way of rolling. log4net's own has neither file patterns nor gzip.</summary>
/// <param name="nameAt">The name of an archive at a time, with <c>%i</c> where its number goes.</param>
internal sealed partial class RollingFile(Func<DateTimeOffset, string> nameAt) : FileAppender
{
    private string? _archive;
    private long _size;

    public long MaxSize { get; init; } = long.MaxValue;

    public bool RollsByTime { get; init; }

    public bool RollsOnStart { get; init; }

    public int Kept { get; init; }

    /// <summary>Whether the newest archive is number 1, and not the highest.</summary>
    public bool NewestIsFirst { get; init; }

    public static Func<DateTimeOffset, string> Names(string pattern, Place place)
    {
        var dates = Date()
            .Matches(pattern)
            .DistinctBy(match => match.Value)
            .ToDictionary(
                match => match.Value,
                match =>
                    JavaDate.Formatter(
                        match.Groups[1].Success ? match.Groups[1].Value : "yyyy-MM-dd",
                        match.Groups[2].Success ? match.Groups[2].Value : null,
                        false,
                        place));
        return time => Date().Replace(pattern, match => dates[match.Value](time));
    }

    protected override void Append(LoggingEvent loggingEvent)
    {
        var now = nameAt(loggingEvent.TimeStampUtc);
        var isStart = _archive is null;
        if (isStart && new FileInfo(File!) is var found)
        {
            (_size, _archive) = found is { Exists: true, Length: > 0 }
                ? (found.Length, nameAt(found.LastWriteTimeUtc))
                : (0, now);
        }

        if (_size > 0 && (_size >= MaxSize || (RollsByTime && now != _archive) || (RollsOnStart && isStart)))
        {
            CloseFile();
            try
            {
                Archive(RollsByTime ? _archive! : now);
            }
            catch (Exception e) when (e is EmbersException or IOException or UnauthorizedAccessException)
            {
                ErrorHandler.Error("The file cannot be rolled.", e);
            }

            _size = 0;
            SafeOpenFile(File!, append: true);
        }

        base.Append(loggingEvent);
        _archive = now;
        _size = _size + Encoding.GetByteCount(loggingEvent.RenderedMessage ?? "");
    }

    [GeneratedRegex(@"%d(?:ate)?(?:\{([^}]*)\})?(?:\{([^}]*)\})?")]
    private static partial Regex Date();

    [GeneratedRegex("%(0?[0-9])?i")]
    private static partial Regex Index();

    private void Archive(string pattern)
    {
        string Numbered(int number) =>
            Index().Replace(pattern, match => number.ToString($"D{match.Groups[1].Value}", CultureInfo.InvariantCulture));
        if (Kept == 0)
        {
            System.IO.File.Delete(File!);
            return;
        }

        var count = 0;
        while (Index().IsMatch(pattern) && count < Kept && System.IO.File.Exists(Numbered(count + 1)))
        {
            count++;
        }

        // Either way the oldest is overwritten once there are as many as are kept.
        var moves =
            NewestIsFirst ? Enumerable.Range(1, Math.Min(count, Kept - 1)).Reverse().Select(number => (number, number + 1))
            : count == Kept ? Enumerable.Range(2, Kept - 1).Select(number => (number, number - 1))
            : [];
        foreach (var (from, to) in moves)
        {
            System.IO.File.Move(Numbered(from), Numbered(to), overwrite: true);
        }

        var target = Numbered(NewestIsFirst ? 1 : Math.Min(count + 1, Kept));
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        if (!target.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            System.IO.File.Move(File!, target, overwrite: true);
            return;
        }

        WholeFile.Write(target, archive =>
        {
            using var source = System.IO.File.OpenRead(File!);
            using var gzip = new GZipStream(archive, CompressionLevel.Fastest, leaveOpen: true);
            source.CopyTo(gzip);
        });
        System.IO.File.Delete(File!);
    }
}
