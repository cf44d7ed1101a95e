using System.Globalization;

namespace Embers.Ops;

/// <summary>
/// The first line of an entry in a log file. It is one of <c>[time] [thread/LEVEL] [logger/marker]: text</c> (Forge and Embers),
/// <c>[time] [thread/LEVEL] (logger) text</c> (Fabric), <c>[time] [thread/LEVEL]: text</c> (vanilla) and <c>[time LEVEL]:
/// text</c>.
/// </summary>
internal ref struct LogLine
{
    /// <summary>The layout of the server's own log, in Log4j's terms.</summary>
    public const string OurPattern = "[%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z'}{UTC}] [%t/%level] [%logger/%marker]: %msg%n";

    private static readonly string[] TimeFormats =
    [
        "ddMMMyyyy HH:mm:ss.fff",
        "HH:mm:ss",
        "HH:mm:ss.fff",
        "yyyy-MM-dd'T'HH:mm:ss.fffK",
    ];

    public Severity Level;
    public ReadOnlySpan<char> Time;
    public ReadOnlySpan<char> Thread;
    public ReadOnlySpan<char> Logger;
    public ReadOnlySpan<char> Marker;
    public ReadOnlySpan<char> Message;

    /// <summary>False for a line that goes on from the one before, such as a line of a stack trace.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out LogLine line)
    {
        line = default;
        var rest = text.TrimStart('\uFEFF');
        if (!Take(ref rest, "[", "]", out line.Time) || !line.Time.Contains(':'))
        {
            return false;
        }

        var isShort = (line.Level = LevelOf(line.Time[(line.Time.LastIndexOf(' ') + 1)..])) != Severity.Off;
        if (isShort)
        {
            line.Time = line.Time[..Math.Max(0, line.Time.LastIndexOf(' '))];
        }
        else if (!TakeThread(ref rest, out line.Thread, out line.Level))
        {
            return false;
        }

        if (Take(ref rest, " [", "]:", out line.Logger))
        {
            var slash = line.Logger.LastIndexOf('/');
            line.Marker = slash < 0 ? default : line.Logger[(slash + 1)..];
            line.Logger = slash < 0 ? line.Logger : line.Logger[..slash];
        }
        else if (!Take(ref rest, " (", ")", out line.Logger) && rest.StartsWith(':'))
        {
            rest = rest[1..];
        }

        line.Message = rest.StartsWith(' ') ? rest[1..] : rest;
        return true;
    }

    public readonly LogEntry ToEntry(DateTimeOffset otherwise) =>
        new(Level, Logger.ToString(), Message.ToString())
        {
            Time = DateTimeOffset.TryParseExact(
                Time, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out var time)
                ? time
                : otherwise,
            Thread = Thread.IsEmpty ? "main" : Thread.ToString(),
            Marker = Marker.IsEmpty ? null : Marker.ToString(),
        };

    // A thread's name may hold brackets and slashes of its own, so it ends at the first bracket that follows a level.
    private static bool TakeThread(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> thread, out Severity level)
    {
        thread = default;
        level = default;
        for (var end = 2; rest.StartsWith(" [") && rest[end..].IndexOf(']') is >= 0 and var ahead; end++)
        {
            end += ahead;
            var slash =
                Math.Max(0, end - 6) is var near && rest[near..end].LastIndexOf('/') is >= 0 and var found ? near + found : -1;
            if (slash >= 2 && (level = LevelOf(rest[(slash + 1)..end])) != Severity.Off)
            {
                thread = rest[2..slash];
                rest = rest[(end + 1)..];
                return true;
            }
        }

        return false;
    }

    private static bool Take(scoped ref ReadOnlySpan<char> rest, string open, string close, out ReadOnlySpan<char> inside)
    {
        var length = rest.StartsWith(open) ? rest[open.Length..].IndexOf(close) : -1;
        inside = length < 0 ? default : rest.Slice(open.Length, length);
        rest = length < 0 ? rest : rest[(open.Length + length + close.Length)..];
        return length >= 0;
    }

    private static Severity LevelOf(ReadOnlySpan<char> word) => word switch
    {
        "INFO" => Severity.Info,
        "WARN" => Severity.Warn,
        "ERROR" => Severity.Error,
        "DEBUG" => Severity.Debug,
        "TRACE" => Severity.Trace,
        "FATAL" => Severity.Fatal,
        _ => Severity.Off,
    };
}
