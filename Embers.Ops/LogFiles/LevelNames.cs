namespace Embers.Ops;

/// <summary>The names of levels in Log4j, in java.util.logging and in other common loggers.</summary>
internal static class LevelNames
{
    public const int Longest = 12;

    public static Severity? Find(ReadOnlySpan<char> word)
    {
        word = word.Trim(' ');
        if (word.Length > Longest)
        {
            return null;
        }

        Span<char> upper = stackalloc char[word.Length];
        word.ToUpperInvariant(upper);
        return upper switch
        {
            "INFO" or "INF" or "INFORMATION" or "NOTICE" or "CONFIG" or "STDOUT" => Severity.Info,
            "WARN" or "WRN" or "WARNING" => Severity.Warn,
            "ERROR" or "ERR" or "SEVERE" or "STDERR" => Severity.Error,
            "DEBUG" or "DBG" or "FINE" => Severity.Debug,
            "TRACE" or "FINER" or "FINEST" or "VERBOSE" => Severity.Trace,
            "FATAL" or "CRITICAL" or "CRIT" => Severity.Fatal,
            _ => null,
        };
    }

    /// <summary>The first level that the start of a line names in capitals.</summary>
    public static Severity? FindIn(ReadOnlySpan<char> line)
    {
        var start = line[..Math.Min(line.Length, 100)];
        foreach (var word in start.SplitAny(" \t[]():/|,"))
        {
            if (!start[word].ContainsAnyExceptInRange('A', 'Z') && Find(start[word]) is { } level)
            {
                return level;
            }
        }

        return null;
    }
}
