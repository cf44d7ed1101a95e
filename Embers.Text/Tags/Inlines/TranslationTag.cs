using System.Collections.Immutable;
using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>Text that each viewer looks up in its own language.</summary>
/// <param name="Key">The key, which shows if the language lacks it.</param>
/// <param name="Arguments">What fills <c>%s</c> and <c>%1$s</c>.</param>
public sealed record InlineTranslation(string Key, params ImmutableArray<string> Arguments) : Inline
{
    /// <summary>The text to use in place of the key if no language file has it.</summary>
    public string? Fallback { get; init; }

    internal override string PlainText => Key;

    /// <summary>Translations are equal when their keys, arguments and fallbacks are.</summary>
    public bool Equals(InlineTranslation? other) =>
        other is not null && Key == other.Key && Fallback == other.Fallback
        && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);
}

internal sealed class TranslationTag() : InlineTag<InlineTranslation>(
    "lang",
    "Text that each viewer looks up in its own language. `<lang:key>` is the short form.",
    @"<lang key=quest.found args='Ada,gold\, and more' fallback='%s found %s'>",
    Main("key", "The translation key."),
    Words("args", "What fills `%s` and `%1$s`, with commas between."),
    Words("fallback", "The text to use if no language file has the translation key."))
{
    public override bool GivesWay => false;

    public override string ListParameter => "args";

    public override Inline? Parse(TagUse use) => use.Given.Text("key") is { Length: > 0 } key
        ? new InlineTranslation(key, use.List) { Fallback = use.Given.Text("fallback") }
        : null;

    public override Inline Read(NbtValue own, NbtValue span) =>
        new InlineTranslation(own.Text, span["args"]?.Texts ?? []) { Fallback = span["fallback"]?.Text };

    protected override InlineTranslation Clamp(InlineTranslation inline, MessageClamp clamp) =>
        new(clamp.Id(inline.Key), clamp.List("arguments", inline.Arguments, MessageLimits.MaxSpanText))
        {
            Fallback = inline.Fallback is { } text ? clamp.Value(text) : null,
        };

    protected override void Write(NbtWriter nbt, InlineTranslation inline)
    {
        nbt.Text("lang", inline.Key);
        nbt.Text("fallback", inline.Fallback);
        nbt.BeginList("args", NbtType.Compound, inline.Arguments.Length);
        foreach (var argument in inline.Arguments)
        {
            nbt.Text("text", argument);
            nbt.End();
        }
    }
}
