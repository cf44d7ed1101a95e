using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using static Embers.Text.MessageLimits;

namespace Embers.Text;

/// <summary>Brings the parts of a message within the limits. Parsed, built and decoded messages all pass through it.</summary>
/// <param name="warnings">Told of each change.</param>
/// <param name="offset">Where in the markup the part starts.</param>
/// <param name="length">How much of the markup it covers.</param>
internal readonly struct MessageClamp(WarningList warnings, int offset = 0, int length = 0)
{
    public MessageSettings Settings(MessageSettings settings) => settings with
    {
        Anchor = Member(settings.Anchor, Anchor.TopCenter),
        Align = Member(settings.Align, Align.Left),
        Scale = Number("The scale", settings.Scale, MinScale, MaxScale, 1),
        Wrap = settings.Wrap > 0 ? Number("The wrap width", settings.Wrap.Value, 1, MaxOffset) : null,
        OffsetX = Offset(settings.OffsetX),
        OffsetY = Offset(settings.OffsetY),
        Background = Background(settings.Background),
        Fade = Fade(settings.Fade),
        Rock = Motion(settings.Rock),
        Breathe = Motion(settings.Breathe),
        Vibrate = Motion(settings.Vibrate),
    };

    /// <summary>Leaves out spans that hold nothing.</summary>
    public ImmutableArray<MessageSpan> Spans(IEnumerable<MessageSpan> spans)
    {
        var clamped = ImmutableArray.CreateBuilder<MessageSpan>();
        foreach (var span in spans)
        {
            if (span.Inline is not null)
            {
                clamped.Add(new(Inline(span.Inline), Style(span.Style)));
            }
            else if (SpanText(span.Text) is { Length: > 0 } text)
            {
                clamped.Add(new(text, Style(span.Style)));
            }
        }

        return clamped.DrainToImmutable();
    }

    public string SpanText(string text) => Text("A span's text", text, MaxSpanText);

    public string Effect(string effect) => Text("An effect string", effect, MaxEffectString);

    [return: NotNullIfNotNull(nameof(id))]
    public string? Id(string? id) => Text("An id", id, MaxId);

    public Interaction? Interaction(Interaction? given) => given is null ? null : new(Id(given.Action), Value(given.Value));

    public Inline Inline(Inline inline) => inline switch
    {
        InlineItem item => new InlineItem(Id(item.Id))
        {
            Count = Whole("The count", item.Count, 1, int.MaxValue),
            OffsetX = Offset(item.OffsetX),
            OffsetY = Offset(item.OffsetY),
            Nbt = Value(item.Nbt),
        },
        InlineEntity entity => new InlineEntity(Id(entity.Id))
        {
            Scale = Number("The scale", entity.Scale, MinScale, MaxScale, 1),
            OffsetX = Offset(entity.OffsetX),
            OffsetY = Offset(entity.OffsetY),
            Yaw = Angle(entity.Yaw),
            Pitch = Angle(entity.Pitch),
            Spin = Angle(entity.Spin),
            Animation = Id(entity.Animation),
            Lighting = Whole("The light level", entity.Lighting, 0, 15),
            Nbt = Value(entity.Nbt),
        },
        InlineTranslation lang => new InlineTranslation(Id(lang.Key), List("arguments", lang.Arguments, MaxSpanText)),
        InlineWait wait => new InlineWait(Whole("The wait", wait.Milliseconds, 0, int.MaxValue)),
        InlineEvent raised => new InlineEvent(Id(raised.Id)),
        _ => throw new ArgumentException($"{inline.GetType()} is not a kind of inline that a message can hold.", nameof(inline)),
    };

    private SpanStyle Style(SpanStyle style) => style == SpanStyle.Plain ? SpanStyle.Plain : style with
    {
        Font = Id(style.Font),
        Effects = List("effects", style.Effects, MaxEffectString),
        Click = Interaction(style.Click),
        Hover = Interaction(style.Hover),
        Fade = Fade(style.Fade),
        Background = Background(style.Background),
    };

    private Background? Background(Background? background) => background is null ? null : background with
    {
        Texture = Id(background.Texture),
        Fit = Member(background.Fit, TextureFit.Stretch),
        Padding = background.Padding is { } padding ? Number("The padding", padding, 0, MaxOffset) : null,
    };

    private Fade Fade(Fade fade) =>
        new(Whole("A fade", fade.InTicks, 0, int.MaxValue), Whole("A fade", fade.OutTicks, 0, int.MaxValue));

    private Motion? Motion(Motion? motion) => motion is var (amount, speed)
        ? new Motion(Number("A motion's amount", amount, -100, 100, 1), Number("A motion's speed", speed, -1000, 1000, 1))
        : null;

    private ImmutableArray<string> List(string what, ImmutableArray<string> list, int maxLength)
    {
        var given = list.AsSpan();
        if (given.Length > MaxList)
        {
            Warn($"A span has {given.Length} {what}; only the first {MaxList} are kept.");
            given = given[..MaxList];
        }

        var kept = ImmutableArray.CreateBuilder<string>(given.Length);
        foreach (var entry in given)
        {
            kept.Add(Text($"One of a span's {what}", entry ?? "", maxLength));
        }

        return kept.MoveToImmutable();
    }

    [return: NotNullIfNotNull(nameof(value))]
    private string? Value(string? value) => Text("A value", value, MaxSpanText);

    [return: NotNullIfNotNull(nameof(text))]
    private string? Text(string what, string? text, int limit)
    {
        if (text is null || text.Length <= limit)
        {
            return text;
        }

        Warn($"{what} is {text.Length} characters long, and is cut to the limit of {limit}.");
        return text[..FittingLength(text, limit)];
    }

    private float Offset(float value) => Number("An offset", value, -MaxOffset, MaxOffset);

    private float Angle(float value) => Number("An angle", value, -36_000, 36_000);

    private int Whole(string what, int value, int min, int max) => (int)InRange(what, value, Math.Clamp(value, min, max));

    private float Number(string what, float value, float min, float max, float otherwise = 0) =>
        (float)InRange(what, value, float.IsNaN(value) ? otherwise : Math.Clamp(value, min, max));

    private double InRange(string what, double given, double used)
    {
        if (given != used)
        {
            Warn(string.Create(CultureInfo.InvariantCulture, $"{what} of {given:G7} is out of range; {used:G7} is used."));
        }

        return used;
    }

    private T Member<T>(T value, T otherwise)
        where T : struct, Enum
    {
        if (Enum.IsDefined(value))
        {
            return value;
        }

        Warn($"{value} is no {typeof(T).Name}; {otherwise} is used.");
        return otherwise;
    }

    private void Warn(string message) => warnings.Add(offset, length, message);
}
