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

internal sealed class TimerTag() : InlineTag<InlineTimer>(
    "timer",
    "The [time](hud.md#timers) until the message ends.",
    "<timer up format=h:mm:ss/>",
    EffectParameter.Text("format", "Runs of `h`, `m`, `s` and `f` are digits.") with { Default = InlineTimer.DefaultFormat },
    Flag("up", false, "The time since the message opened."))
{
    public override Inline Parse(TagUse use) =>
        new InlineTimer { CountsUp = use.Given.Flag("up"), Format = use.Given.Text("format")! };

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
}
