namespace Embers.Text;

/// <summary>
/// Makes a message with no markup. Text is never parsed, and values beyond the limits are clamped with a warning.
/// </summary>
/// <param name="options">Where effects and presets are looked up.</param>
public sealed class MessageBuilder(MarkupOptions? options = null)
{
    private readonly MarkupOptions _options = options ?? MarkupOptions.Default;
    private readonly WarningList _warnings = new();
    private readonly List<MessageSpan> _spans = [];
    private readonly Stack<SpanStyle> _outer = [];
    private SpanStyle _style = SpanStyle.Plain;

    /// <summary>Adds text in the current style.</summary>
    public MessageBuilder Append(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        _spans.Add(new(text, _style));
        return this;
    }

    /// <summary>Adds something other than text, such as an item, a bar or a prompt, in the current style.</summary>
    public MessageBuilder Append(Inline inline)
    {
        ArgumentNullException.ThrowIfNull(inline);
        _spans.Add(new(inline, _style));
        return this;
    }

    /// <summary>
    /// Changes the style until the matching <see cref="Close"/>, as in <c>Open(s =&gt; s with { Bold = true })</c>.
    /// </summary>
    public MessageBuilder Open(Func<SpanStyle, SpanStyle> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        _outer.Push(_style);
        _style = change(_style);
        return this;
    }

    /// <summary>Adds an effect or a preset until the matching <see cref="Close"/>, as in <c>Open("wave", ("a", 2))</c>.</summary>
    /// <exception cref="ArgumentException">The name or a key could not be written in a tag.</exception>
    public MessageBuilder Open(string effectOrPreset, params (string Key, object Value)[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Select(value => value.Key).Prepend(effectOrPreset).Any(name => !TagScanner.IsName(name)))
        {
            throw new ArgumentException("Names and keys hold letters, digits, _ and -.", nameof(effectOrPreset));
        }

        TagValue[] given =
        [
            .. values.Select(value => new TagValue(value.Key, FormattableString.Invariant($"{value.Value}"), 0, 0)),
        ];
        var meaning = _options.Resolve(effectOrPreset);
        var change = meaning.Preset?.Expand(_options.Effects, _warnings)
            ?? new(meaning.Kind, "") { Effects = [EffectString.Of(meaning.Kind, given, _options.Effects, _warnings, 0, 0)] };
        return Open(style =>
            style with
            {
                Effects = style
                    .Effects.RemoveAll(effect =>
                        change.Effects.Contains(effect) || (change.Color is not null && EffectString.NameOf(effect) is "color"))
                    .AddRange(change.Effects),
                Flags = style.Flags | change.Flags,
                Color = change.Color ?? style.Color,
                Font = change.Font ?? style.Font,
            });
    }

    /// <summary>Goes back to the style before the latest <c>Open</c>.</summary>
    /// <exception cref="InvalidOperationException">Nothing is open.</exception>
    public MessageBuilder Close()
    {
        _style = _outer.TryPop(out var outer)
            ? outer
            : throw new InvalidOperationException("Close was called with nothing open.");
        return this;
    }

    /// <summary>The message so far. Whatever is still open runs to its end.</summary>
    /// <param name="duration">How long it shows.</param>
    /// <param name="settings">Its anchor, scale, background and the rest.</param>
    public Message Build(Duration? duration = null, MessageSettings? settings = null)
    {
        var warnings = new WarningList();
        foreach (var warning in _warnings.ToImmutable())
        {
            warnings.Add(warning.Message);
        }

        var clamp = new MessageClamp(warnings);
        var spans = clamp.Spans(_spans);
        ChoiceWarnings.Add(spans, [], warnings);
        return new(new MessageContent(spans, clamp.Settings(settings ?? MessageSettings.Default))
        {
            Duration = duration,
            Warnings = warnings.ToImmutable(),
        });
    }
}
