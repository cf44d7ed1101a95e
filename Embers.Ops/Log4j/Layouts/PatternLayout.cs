using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Reads Log4j's conversion patterns. What cannot be printed as Log4j prints it is named in a warning.</summary>
internal sealed partial class PatternLayout(PatternContext context)
{
    private const int Deepest = 16;

    private readonly FieldConverters _fields = new(context);
    private int _depth;

    /// <summary>
    /// An entry's text. Its stack trace comes last, unless the pattern gives it a place or that is switched off.
    /// </summary>
    public Func<LogEntry, string> Parse(string pattern, bool alwaysWritesTrace = true)
    {
        var parts = Parts(pattern);
        if (alwaysWritesTrace && !parts.Exists(part => part.PlacesTrace))
        {
            parts.Add(TraceConverter.AfterPattern(context));
        }

        return Converter.Sequence(parts).Format;
    }

    private static Converter Padded(Match conversion, Converter converter)
    {
        int Number(string group, int otherwise) =>
            conversion.Groups[group] is { Success: true } found
                ? int.Parse(found.Value, CultureInfo.InvariantCulture)
                : otherwise;
        var min = Number("min", 0);
        var max = Number("max", int.MaxValue);
        var isLeft = conversion.Groups["left"].Success;
        var cutsEnd = conversion.Groups["end"].Success;
        var padding = conversion.Groups["zero"].Success ? '0' : ' ';
        if (min == 0 && max == int.MaxValue)
        {
            return converter;
        }

        return converter.Then(text =>
        {
            if (text.Length > max)
            {
                return cutsEnd ? text[..max] : text[^max..];
            }

            return isLeft ? text.PadRight(min) : text.PadLeft(min, padding);
        });
    }

    private static List<string> TakeOptions(string pattern, ref int at, int most)
    {
        List<string> options = [];
        while (options.Count < most && pattern.AsSpan(at).StartsWith('{') && Braces.End(pattern, at + 1) is >= 0 and var close)
        {
            options.Add(pattern[(at + 1)..close]);
            at = close + 1;
        }

        return options;
    }

    [GeneratedRegex(@"\G%(?:(?<left>-)|(?<zero>0))*(?<min>[0-9]{1,4})?(?:\.(?<end>-)?(?<max>[0-9]{1,6}))?(?<name>\p{L}\w*)")]
    private static partial Regex Version2Conversion();

    [GeneratedRegex(@"\G%(?<left>-)*(?<min>[0-9]{1,4})?(?:\.(?<max>[0-9]{1,6}))?(?<name>\p{L}\w*)")]
    private static partial Regex Version1Conversion();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Backslash();

    private List<Converter> Parts(string pattern)
    {
        if (_depth == Deepest)
        {
            throw context.Place.Failure($"The pattern is nested more than {Deepest} deep.");
        }

        _depth++;
        var syntax = context.Dialect == Dialect.Version2 ? Version2Conversion() : Version1Conversion();
        List<Converter> parts = [];
        var at = 0;
        while (at < pattern.Length)
        {
            if (syntax.Match(pattern, at) is { Success: true } conversion)
            {
                parts.AddRange(TakeConversion(pattern, conversion, out at));
            }
            else
            {
                parts.Add(TakeText(pattern, ref at));
            }
        }

        _depth--;
        return parts;
    }

    private Converter TakeText(string pattern, ref int at)
    {
        if (pattern.AsSpan(at).StartsWith("%%"))
        {
            at += 2;
            return Converter.Constant("%");
        }

        var next = pattern.IndexOf('%', at + 1);
        var text = pattern[at..(next < 0 ? pattern.Length : next)];
        at += text.Length;
        if (text is ['%', _, ..])
        {
            context.Warn($"'{text}' is no conversion, and is printed as it stands. Write %% for the sign itself.");
        }

        if (context.Dialect == Dialect.Version1)
        {
            return Converter.Constant(text);
        }

        text = Backslash().Replace(text, escape => escape.Value[1] switch
        {
            'n' => "\n",
            'r' => "\r",
            't' => "\t",
            'f' => "\f",
            'b' => "\b",
            var other => $"{other}",
        });
        return context.Dialect == Dialect.Version2 ? EntryLookups.Parse(text, context) : Converter.Constant(text);
    }

    // As in Log4j, the longest name that is known converts, and the rest of the word is text.
    private Converter[] TakeConversion(string pattern, Match conversion, out int end)
    {
        var word = conversion.Groups["name"];
        var isVersion1 = context.Dialect == Dialect.Version1;
        var name = isVersion1 ? word.Value[..1] : word.Value;
        end = word.Index + name.Length;
        if (isVersion1 && name == "n" && word.Index > conversion.Index + 1)
        {
            context.Warn("Log4j 1 knows no %n with a width, and would print it as it stands. Here it ends the line.");
        }

        var mostOptions = name is "c" or "C" or "d" or "X" ? 1 : 0;
        var options = TakeOptions(pattern, ref end, isVersion1 ? mostOptions : int.MaxValue);
        if (!isVersion1 && pattern.AsSpan(end).StartsWith('{'))
        {
            context.Warn($"A brace after %{name} is never closed, and is printed as it stands.");
        }

        // A longer word with options is a conversion that we lack, such as a plugin's, and not a short one with text after it.
        var shortest = options.Count > 0 ? name.Length : 1;
        for (var length = Math.Min(name.Length, 32); length >= shortest; length--)
        {
            if (Named(name[..length], options) is not { } converter)
            {
                continue;
            }

            if (word.Length > length && char.IsLetter(word.Value[length]))
            {
                context.Warn($"As in Log4j, %{word} is read as %{name[..length]} and the text '{word.Value[length..]}'.");
            }

            return [Padded(conversion, converter), Converter.Constant(name[length..])];
        }

        context.Warn($"The conversion %{word} is not supported, and is printed as it stands.");
        return [Converter.Constant(pattern[conversion.Index..end])];
    }

    private Converter? Named(string name, List<string> options) =>
        _fields.Named(name, options)
        ?? TraceConverter.Named(name, options, context, Parts)
        ?? (context.Dialect == Dialect.Version2 ? new WrappingConverters(context, Parts).Named(name, options) : null);
}
