using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Log4j 2's conversions that change what a pattern inside them prints.</summary>
internal sealed partial class WrappingConverters(PatternContext context, Func<string, List<Converter>> parse)
{
    private const int MostRepeated = 10_000;

    public Converter? Named(string name, List<string> options) => name switch
    {
        "enc" or "encode" => Checked(name, options.Count is 1 or 2, () => Inner(options[0]).Then(Encoder(options))),
        "equals" => Checked(name, options.Count == 3, () => Comparing(options, StringComparison.Ordinal)),
        "equalsIgnoreCase" => Checked(name, options.Count == 3, () => Comparing(options, StringComparison.OrdinalIgnoreCase)),
        "maxLen" or "maxLength" => Checked(name, options.Count == 2, () => Shortening(options)),
        "notEmpty" or "varsNotEmpty" or "variablesNotEmpty" =>
            Checked(name, options.Count == 1, () => NotEmpty(parse(options[0]))),
        "replace" => Checked(name, options.Count == 3, () => Replacing(options)),
        "repeat" => Checked(name, options.Count == 2, () => Repeated(options)),
        "stripAnsi" => Checked(name, options.Count == 1, () => Inner(options[0]).Then(text => ColorCodes.Strip(text).ToString())),
        "minecraftFormatting" => Checked(name, options.Count >= 1, () =>
            WithoutColors(name, options[0], isAsked: options is [_, "strip"]).Then(text => SectionCode().Replace(text, ""))),
        "highlight" or "style" or "highlightError" or "highlightForge" or "clr"
            or "black" or "blue" or "cyan" or "green" or "magenta" or "red" or "white" or "yellow" =>
            Checked(name, options.Count >= (name == "style" ? 2 : 1), () => WithoutColors(name, options[0], isAsked: false)),
        _ => null,
    };

    private static Converter NotEmpty(List<Converter> parts) => new((entry, line) =>
    {
        var start = line.Length;
        var hasContent = false;
        foreach (var part in parts)
        {
            var before = line.Length;
            part.Append(entry, line);
            hasContent |= !part.IsConstant && line.Length > before;
        }

        if (!hasContent)
        {
            line.Length = start;
        }
    });

    private static string? Xml(char letter) => letter switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\'' => "&apos;",
        _ => null,
    };

    private static string? LineEnds(char letter) => letter switch { '\r' => @"\r", '\n' => @"\n", _ => null };

    private static string? Html(char letter) => letter == '/' ? "&#x2F;" : Xml(letter) ?? LineEnds(letter);

    private static string? Json(char letter) => letter switch
    {
        '"' or '\\' => $@"\{letter}",
        '\b' => @"\b",
        '\t' => @"\t",
        '\f' => @"\f",
        < ' ' => LineEnds(letter) ?? $@"\u{(int)letter:X4}",
        _ => null,
    };

    [GeneratedRegex("§[0-9a-fk-orxA-FK-ORX]")]
    private static partial Regex SectionCode();

    private Converter Inner(string pattern) => Converter.Sequence(parse(pattern));

    private Converter Checked(string name, bool hasItsOptions, Func<Converter> create)
    {
        if (hasItsOptions)
        {
            return create();
        }

        context.Warn($"%{name} has the wrong number of options, and is printed as it stands.");
        return Converter.Constant($"%{name}");
    }

    private Converter WithoutColors(string name, string pattern, bool isAsked)
    {
        // Log4j's converters that are named for a colour do not heed disableAnsi.
        var heedsLayout = name is "highlight" or "style" or "highlightError" or "highlightForge" or "minecraftFormatting";
        if (!isAsked && !(context.HasNoColors && heedsLayout))
        {
            context.Warn($"%{name} prints its text without colours.");
        }

        return Inner(pattern);
    }

    private Func<string, string> Encoder(List<string> options)
    {
        var format = options.ElementAtOrDefault(1)?.ToUpperInvariant() ?? "HTML";
        if (format is not ("HTML" or "XML" or "JSON" or "CRLF"))
        {
            context.Warn($"'{options[1]}' is not one of HTML, XML, JSON and CRLF, so the text is encoded as HTML.");
        }

        Func<char, string?> escape = format switch { "XML" => Xml, "JSON" => Json, "CRLF" => LineEnds, _ => Html };
        return text =>
        {
            var encoded = new StringBuilder(text.Length);
            foreach (var letter in text)
            {
                encoded.Append(escape(letter) ?? new ReadOnlySpan<char>(in letter));
            }

            return encoded.ToString();
        };
    }

    private Converter Comparing(List<string> options, StringComparison comparison)
    {
        var substitute = options[2].Contains('%') ? Inner(options[2]) : Converter.Constant(options[2]);
        var comparing = Inner(options[0])
            .Then((entry, text) => text.Equals(options[1], comparison) ? substitute.Format(entry) : text);
        return comparing with { PlacesTrace = false };
    }

    private Converter Shortening(List<string> options)
    {
        var most = Number(options[1], otherwise: 100);
        var ellipsis = most > 20 ? "..." : "";
        return Inner(options[0]).Then(text => text.Length > most ? text[..most] + ellipsis : text) with { PlacesTrace = false };
    }

    private Converter Replacing(List<string> options)
    {
        var inner = Inner(options[0]);
        var replacement = JavaReplacement.Parse(options[1], options[2], context.Place, context.Report);
        return Converter.Of(entry => replacement.Apply(inner.Format(entry))) with { PlacesTrace = inner.PlacesTrace };
    }

    private Converter Repeated(List<string> options)
    {
        var count = Number(options[1], otherwise: 1);
        if ((long)count * options[0].Length > MostRepeated)
        {
            throw context.Place.Failure($"%repeat may print at most {MostRepeated} characters.");
        }

        var text = string.Concat(Enumerable.Repeat(options[0], options[0].Length == 0 ? 0 : count));
        return Converter.Of(_ => text);
    }

    private int Number(string text, int otherwise)
    {
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 0)
        {
            return number;
        }

        context.Warn($"'{text}' is not a whole number, so it counts as {otherwise}.");
        return otherwise;
    }
}
