using System.Text.RegularExpressions;
using static Embers.Text.EffectParameter;

namespace Embers.Text;

/// <summary>The time until its message ends, or since it opened. Each viewer works it out, so it costs no writes.</summary>
public sealed record InlineTimer : Inline
{
    internal const string DefaultFormat = "m:ss";

    /// <summary>Whether it shows the time since the message opened. In a message that never ends, it always does.</summary>
    public bool CountsUp { get; init; }

    /// <summary>
    /// Runs of <c>h</c>, <c>m</c>, <c>s</c> and <c>f</c> (fractions of a second) are digits; the rest is text.
    /// </summary>
    public string Format { get; init; } = DefaultFormat;

    internal override string PlainText => ObjectReplacement;
}

internal sealed partial class TimerTag() : InlineTag<InlineTimer>(
    "timer",
    "The [time](hud.md#timers) until the message ends.",
    "<timer up format=h:mm:ss/>",
    EffectParameter.Text("format", "Runs of `h`, `m`, `s` and `f` are digits.") with { Default = InlineTimer.DefaultFormat },
    Flag("up", false, "The time since the message opened."))
{
    public override Inline Parse(TagUse use)
    {
        var format = OtherSpelling().Replace(use.Given.Text("format")!, OurSpelling);
        if (DoubtfulText().Match(Escape().Replace(format, " ")) is { Success: true } doubtful)
        {
            use.Clamp.Warn(
                $"In the format {WarningList.Quote(format)}, {WarningList.Quote(doubtful.Value)} is not a field. Every h, m, s "
                + "and f is a digit, and the rest is text. Put a backslash before a letter that is meant as text.");
        }

        return new InlineTimer { CountsUp = use.Given.Flag("up"), Format = format };
    }

    public override Inline Read(NbtValue own, NbtValue span) =>
        new InlineTimer { Format = own.Text, CountsUp = span["up"]?.Flag ?? false };

    protected override InlineTimer Clamp(InlineTimer inline, MessageClamp clamp)
    {
        if (inline.Format.AsSpan().ContainsAny("hms"))
        {
            return inline with { Format = clamp.Id(inline.Format) };
        }

        clamp.Warn($"The format {WarningList.Quote(inline.Format)} has no h, m or s; {InlineTimer.DefaultFormat} is used.");
        return inline with { Format = InlineTimer.DefaultFormat };
    }

    protected override void Write(NbtWriter nbt, InlineTimer inline)
    {
        nbt.Text("timer", inline.Format);
        nbt.Flag("up", inline.CountsUp);
    }

    private static string OurSpelling(Match field) =>
        field.Groups["fraction"].Success ? new string('f', field.Length) : field.Value.ToLowerInvariant();

    // The fields of HH:MM:SS, and Java's fractions of a second, as in ss.SSS. The H of "hH mM" is text.
    [GeneratedRegex(
        @"(?<=[sS][.,])(?<fraction>S+|F+)(?![A-Za-z])"
        + @"|(?<![A-Za-z\\%])(?:H+|M+|S+)(?=\\?:)|(?<=:)(?:M+|S+)(?![A-Za-z])")]
    private static partial Regex OtherSpelling();

    [GeneratedRegex(@"\\.")]
    private static partial Regex Escape();

    // A word that is not all fields, text in Java's quotes, or a field of strftime.
    [GeneratedRegex("%[A-Za-z]|'[A-Za-z]+'|[A-Za-z]*[A-Za-eg-z-[hms]][A-Za-z]*", RegexOptions.NonBacktracking)]
    private static partial Regex DoubtfulText();
}
