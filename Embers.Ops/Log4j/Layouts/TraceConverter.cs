using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>The conversions that print a stack trace. A trace is text here, so its parts are read from its lines.</summary>
internal sealed partial class TraceConverter
{
    private static readonly string[] Parts = ["CLASSNAME", "METHODNAME", "FILENAME", "LINENUMBER", "MESSAGE", "LOCALIZEDMESSAGE"];

    private int _lines = int.MaxValue;
    private string? _part;
    private string? _separator;
    private Converter? _suffix;

    private TraceConverter()
    {
    }

    /// <summary>What a layout adds where its pattern gives the trace no place.</summary>
    public static Converter AfterPattern(PatternContext context) =>
        context.Dialect == Dialect.Version2 ? new(new TraceConverter().Append) : OfVersion1(null);

    public static Converter? Named(string name, List<string> options, PatternContext context, Func<string, List<Converter>> parse)
    {
        if (context.Dialect != Dialect.Version2)
        {
            return name == "throwable" ? OfVersion1(options.FirstOrDefault()) : null;
        }

        var isExtended = name is "xEx" or "xException" or "xThrowable" or "tEx" or "wEx" or "xwEx";
        var isRootFirst = name is "rEx" or "rException" or "rThrowable";
        if (!isExtended && !isRootFirst && name is not ("ex" or "exception" or "throwable"))
        {
            return null;
        }

        if (isRootFirst)
        {
            context.Warn($"%{name} prints a trace in the order in which it was logged, and not with its root cause first.");
        }

        var trace = new TraceConverter();
        foreach (var option in options is [var only] && Joined().IsMatch(only) ? only.Split(',', 2) : [.. options])
        {
            trace.Take(option.Trim(), name, context, parse);
        }

        if (isExtended && (trace._lines is not (0 or int.MaxValue) || trace._part is not null))
        {
            context.Warn($"As in Log4j 2.19, %{name} prints the whole trace, whatever part is asked for. %ex prints a part.");
            trace._lines = int.MaxValue;
            trace._part = null;
        }

        return new(trace.Append) { PlacesTrace = true };
    }

    private static Converter OfVersion1(string? option)
    {
        var count = option switch
        {
            "none" => 0,
            "short" => 1,
            _ => int.TryParse(option, CultureInfo.InvariantCulture, out var number) ? number : int.MaxValue,
        };
        var converter = Converter.Of(entry =>
        {
            var lines = entry.Exception?.Split('\n') ?? [];
            var kept = count < 0 ? lines.Take(lines.Length + count) : lines.Take(count);
            return string.Concat(kept.Select(line => line + Environment.NewLine));
        });
        return converter with { PlacesTrace = true };
    }

    private static string? PartOf(string trace, string part)
    {
        var frame = Frame().Match(trace);
        if (part is "MESSAGE" or "LOCALIZEDMESSAGE")
        {
            var heading = frame.Success ? trace[..frame.Index] : trace;
            return heading.Split(": ", 2).ElementAtOrDefault(1) ?? "null";
        }

        return frame.Groups[part] is { Success: true } found ? found.Value : null;
    }

    [GeneratedRegex(@"^\s*(?:full|short|none|[0-9]+)\s*,", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Joined();

    [GeneratedRegex(@"\n[ \t]*at (?:[^\s(]*/)?(?<CLASSNAME>[^\s(/]+)\.(?<METHODNAME>[^\s(.]+)"
        + @"\((?<FILENAME>[^:)\n]*)(?::(?<LINENUMBER>[0-9]+))?")]
    private static partial Regex Frame();

    private void Take(string option, string name, PatternContext context, Func<string, List<Converter>> parse)
    {
        var upper = option.ToUpperInvariant();
        if (upper is "" or "FULL")
        {
            return;
        }

        if (upper is "NONE" or "SHORT")
        {
            _lines = upper == "NONE" ? 0 : 2;
        }
        else if (upper.Split('.') is ["SHORT", var part] && Parts.Contains(part))
        {
            _part = part;
        }
        else if (int.TryParse(option, NumberStyles.None, CultureInfo.InvariantCulture, out var lines))
        {
            _lines = lines;
        }
        else if (option.StartsWith("separator(", StringComparison.Ordinal) && option.EndsWith(')'))
        {
            _separator = option["separator(".Length..^1];
        }
        else if (option.StartsWith("suffix(", StringComparison.Ordinal) && option.EndsWith(')'))
        {
            _suffix = Converter.Sequence(parse(option["suffix(".Length..^1]).FindAll(part => !part.PlacesTrace));
        }
        else
        {
            context.Warn($"The option '{option}' of %{name} is not supported, and is ignored.");
        }

        if (name is not ("ex" or "exception" or "throwable") && (_separator is not null || _suffix is not null))
        {
            context.Warn($"%{name} places its separator and its suffix as %ex does.");
        }
    }

    private void Append(LogEntry entry, StringBuilder line)
    {
        if (entry.Exception is not { } trace || _lines == 0)
        {
            return;
        }

        if (line.Length > 0 && !char.IsWhiteSpace(line[^1]))
        {
            line.Append(' ');
        }

        var suffix = _suffix?.Format(entry) is { } text && !string.IsNullOrWhiteSpace(text) ? $" {text}" : "";
        if (_part is not null)
        {
            line.Append(PartOf(trace, _part)).Append(suffix);
        }
        else if (_lines == int.MaxValue && _separator is null && suffix.Length == 0)
        {
            line.Append(trace).Append(Environment.NewLine);
        }
        else
        {
            line.AppendJoin(_separator ?? Environment.NewLine, trace.Split('\n').Take(_lines).Select(each => each + suffix));
        }
    }
}
