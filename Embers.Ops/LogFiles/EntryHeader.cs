using System.Buffers;

namespace Embers.Ops;

/// <summary>
/// The first line of an entry in a log file:
/// <c>[time] [thread/LEVEL] [logger/marker]: text</c> (Forge and Embers), <c>[time] [thread/LEVEL] (logger) text</c> (Fabric),
/// <c>[time] [thread/LEVEL]: text</c> (vanilla), <c>[time LEVEL]: text</c> (Paper) or <c>time [LEVEL] text</c> (BungeeCord).
/// </summary>
internal ref struct EntryHeader
{
    /// <summary>The layout of the server's own log, in Log4j's terms.</summary>
    public const string OurPattern = "[%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z'}{UTC}] [%t/%level] [%logger/%marker]: %msg%n";

    private static readonly SearchValues<char> BareTime = SearchValues.Create("0123456789-:.,/ TZ+");

    public Severity Level;
    public ReadOnlySpan<char> Time;
    public ReadOnlySpan<char> Thread;
    public ReadOnlySpan<char> Logger;
    public ReadOnlySpan<char> Marker;
    public ReadOnlySpan<char> Message;

    /// <summary>Reads a line as it is, or else without the colours and the prompt that a console has added.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out EntryHeader header)
    {
        if (TryParsePlain(text, out header) && !text[..^header.Message.Length].Contains('\e'))
        {
            return true;
        }

        var plain = ColorCodes.Strip(text).TrimStart("> \r\0");
        return TryParsePlain(plain, out header);
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out EntryHeader header)
    {
        header = default;
        var rest = text;
        if (!TakeTime(ref rest, out header.Time))
        {
            return false;
        }

        var space = header.Time.TrimEnd(' ').LastIndexOf(' ');
        if (space > 0 && !char.IsAsciiDigit(header.Time[^1]) && LevelNames.Find(header.Time[space..]) is { } level)
        {
            header.Level = level;
            header.Time = header.Time[..space];
        }
        else if (!TakeThread(ref rest, out header.Thread, out header.Level))
        {
            return false;
        }

        if (TakeLogger(ref rest, out header.Logger))
        {
            var slash = header.Logger.LastIndexOf('/');
            if (slash >= 0)
            {
                header.Marker = header.Logger[(slash + 1)..];
                header.Logger = header.Logger[..slash];
            }
        }
        else if (!Take(ref rest, " (", ")", out header.Logger) && rest.StartsWith(':'))
        {
            rest = rest[1..];
        }

        header.Message = rest.StartsWith(' ') ? rest[1..] : rest;
        return true;
    }

    private static bool TakeTime(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> time)
    {
        if (!Take(ref rest, "[", "]", out time) && rest is [>= '0' and <= '9', ..])
        {
            var length = rest.IndexOfAnyExcept(BareTime);
            time = rest[..Math.Max(0, length)].TrimEnd(' ');
            rest = rest[time.Length..];
        }

        return time.Contains(':');
    }

    // A thread's name may hold brackets and slashes of its own, so it ends at the first bracket that follows a level.
    private static bool TakeThread(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> thread, out Severity level)
    {
        thread = default;
        level = default;
        if (!rest.StartsWith(" ["))
        {
            return false;
        }

        var inside = rest[2..];
        var end = inside.IndexOf(']');
        while (end >= 0)
        {
            var near = Math.Max(0, end - LevelNames.Longest - 1);
            var slash = inside[near..end].LastIndexOf('/');
            var levelStart = slash < 0 ? 0 : near + slash + 1;
            if (LevelNames.Find(inside[levelStart..end]) is { } found)
            {
                level = found;
                thread = inside[..Math.Max(0, levelStart - 1)];
                rest = inside[(end + 1)..];
                return true;
            }

            // The header is over, and a level further on would be part of the message.
            if (inside[(end + 1)..].StartsWith(':'))
            {
                return false;
            }

            var ahead = inside[(end + 1)..].IndexOf(']');
            end = ahead < 0 ? -1 : end + 1 + ahead;
        }

        return false;
    }

    // In "[Shop] sold [1]: pear" the brackets belong to the message.
    private static bool TakeLogger(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> logger)
    {
        var after = rest;
        if (!Take(ref after, " [", "]:", out logger) || logger.IndexOf(']') < logger.IndexOf('['))
        {
            logger = default;
            return false;
        }

        rest = after;
        return true;
    }

    private static bool Take(scoped ref ReadOnlySpan<char> rest, string open, string close, out ReadOnlySpan<char> inside)
    {
        inside = default;
        var length = rest.StartsWith(open) ? rest[open.Length..].IndexOf(close) : -1;
        if (length < 0)
        {
            return false;
        }

        inside = rest.Slice(open.Length, length);
        rest = rest[(open.Length + length + close.Length)..];
        return true;
    }
}
