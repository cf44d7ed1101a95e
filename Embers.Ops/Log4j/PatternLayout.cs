using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Log4j's conversion patterns. log4net has look-alikes, but its dates, names and truncation differ.</summary>
internal sealed partial class PatternLayout(bool isVersion1, Place place, Action<FileProblem> report)
{
    private DateTimeOffset? _start;
    private bool _hasException;

    /// <summary>An entry's text. A stack trace comes last unless the pattern gives it a place.</summary>
    public Func<LogEntry, string> Parse(string pattern)
    {
        var format = Sequence(
            pattern.Replace("\\n", "\n", StringComparison.Ordinal).Replace("\\t", "\t", StringComparison.Ordinal));
        return _hasException ? format : entry => format(entry) + Trace(entry);
    }

    private static string Trace(LogEntry entry) => entry.Exception is { } trace ? trace + Environment.NewLine : "";

    // {2} keeps the last two parts, {-2} drops the first two, and {1.} cuts all but the last to one letter.
    private static string Shorten(string name, string precision)
    {
        var parts = name.Split('.');
        if (int.TryParse(precision, CultureInfo.InvariantCulture, out var count))
        {
            return count >= parts.Length || count <= -parts.Length
                ? name
                : string.Join('.', count < 0 ? parts[-count..] : parts[^Math.Max(1, count)..]);
        }

        var lengths = precision.TrimEnd('.').Split('.');
        for (var i = 0; i < parts.Length - 1; i++)
        {
            var length = lengths[Math.Min(i, lengths.Length - 1)] switch
            {
                ['*', ..] => int.MaxValue,
                [>= '0' and <= '9' and var digit, ..] => digit - '0',
                _ => 0,
            };
            parts[i] = parts[i][..Math.Min(parts[i].Length, length)];
        }

        return string.Join('.', parts);
    }

    [GeneratedRegex(@"\G%(?<left>-)?(?<min>[0-9]{1,4})?(?:\.(?<end>-)?(?<max>[0-9]{1,6}))?(?<name>[A-Za-z]+)")]
    private static partial Regex Conversion();

    private Func<LogEntry, string> Sequence(string pattern)
    {
        List<Func<LogEntry, string>> parts = [];
        for (var at = 0; at < pattern.Length;)
        {
            if (Conversion().Match(pattern, at) is { Success: true } match)
            {
                parts.Add(Padded(match, Convert(pattern, match.Groups["name"], out at)));
                continue;
            }

            var isEscape = pattern.AsSpan(at).StartsWith("%%");
            var text = isEscape ? "%" : pattern[at..(pattern.IndexOf('%', at + 1) is >= 0 and var next ? next : pattern.Length)];
            parts.Add(_ => text);
            at += isEscape ? 2 : text.Length;
        }

        return entry => string.Concat(parts.Select(part => part(entry)));
    }

    private static Func<LogEntry, string> Padded(Match match, Func<LogEntry, string> value)
    {
        int Number(string group, int otherwise) =>
            match.Groups[group] is { Success: true } found ? int.Parse(found.Value, CultureInfo.InvariantCulture) : otherwise;
        var min = Number("min", 0);
        var max = Number("max", int.MaxValue);
        var isLeft = match.Groups["left"].Success;
        var cutsEnd = match.Groups["end"].Success;
        return entry =>
            value(entry) is var text && text.Length > max
                ? cutsEnd
                    ? text[..max]
                    : text[^max..]
                : isLeft
                    ? text.PadRight(min)
                    : text.PadLeft(min);
    }

    // The longest name that is known is taken, so that in %mdone the m converts and the rest is text.
    private Func<LogEntry, string> Convert(string pattern, Group word, out int end)
    {
        for (var length = isVersion1 ? 1 : word.Length; length > 0; length--)
        {
            List<string> options = [];
            end = word.Index + length;
            while (pattern.AsSpan(end).StartsWith('{') && Braces.End(pattern, end + 1) is >= 0 and var close)
            {
                options.Add(pattern[(end + 1)..close]);
                end = close + 1;
            }

            if (Named(word.Value[..length], options) is { } conversion)
            {
                return conversion;
            }

            // A long word with options is a conversion that we lack, and not a short one with text after it.
            if (options.Count > 0)
            {
                break;
            }
        }

        end = word.Index + word.Length;
        report(place.Warning($"The conversion %{word.Value} is not supported, and is printed as it stands."));
        return _ => $"%{word.Value}";
    }

    private Func<LogEntry, string>? Named(string name, List<string> options)
    {
        var first = options.FirstOrDefault();
        switch (name)
        {
            case "d" or "date":
                var date = JavaDate.Formatter(first, options.ElementAtOrDefault(1), isVersion1, place);
                return entry => date(entry.Time);
            case "c" or "logger" or "C" or "class":
                return entry => first is null ? entry.Logger : Shorten(entry.Logger, first);
            case "ex" or "exception" or "throwable" or "xEx" or "xException" or "xThrowable" or "rEx" or "tEx":
                _hasException = true;
                return entry => first is "none" or "0" ? "" : Trace(entry);
            case "highlight" or "style" or "highlightError" or "highlightForge" or "minecraftFormatting" or "stripAnsi":
                report(place.Note($"%{name} prints its text as it is, without colours."));
                return Sequence(first ?? "");
        }

        return name switch
        {
            "p" or "level" => entry => entry.Level.ToString().ToUpperInvariant(),
            "m" or "msg" or "message" => entry => entry.Message,
            "n" => _ => Environment.NewLine,
            "t" or "tn" or "thread" or "threadName" => entry => entry.Thread,
            "r" or "relative" => entry =>
                ((long)(entry.Time - (_start ??= entry.Time)).TotalMilliseconds).ToString(CultureInfo.InvariantCulture),
            "marker" or "markerSimpleName" => entry => entry.Marker ?? "",
            "X" or "mdc" or "MDC" when first is not null => entry => entry.Context.GetValueOrDefault(first, ""),
            "X" or "mdc" or "MDC" => entry => "{" + string.Join(", ", entry.Context
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => $"{pair.Key}={pair.Value}")) + "}",
            "x" or "NDC" => _ => isVersion1 ? "" : "[]",

            // An entry does not know its place in the source.
            "L" or "line" or "M" or "method" or "F" or "file" or "l" or "location" => _ => "?",
            _ => null,
        };
    }
}
