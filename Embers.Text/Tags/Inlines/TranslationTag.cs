using System.Collections.Immutable;
using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>Text that each viewer looks up in its own language.</summary>
/// <param name="Key">The key, which shows if the language lacks it.</param>
/// <param name="Arguments">What fills <c>%s</c> and <c>%1$s</c>.</param>
public sealed record InlineTranslation(string Key, params ImmutableArray<string> Arguments) : Inline
{
    /// <summary>How many translations may be inside each other, the outermost included.</summary>
    public const int MaxDepth = 8;

    internal static readonly string TooDeep = $"Translations are nested more than {MaxDepth} deep.";

    /// <summary>The text to use in place of the key if no language file has it.</summary>
    public string? Fallback { get; init; }

    /// <summary>
    /// The arguments that it has by name. One that fills <c>%s</c> and is more than plain text is here too, named by its place.
    /// </summary>
    internal ImmutableArray<NamedSpans> Named { get; init; } = [];

    internal int Depth => 1 + Named.SelectMany(argument => argument.Spans)
        .Select(span => span.Inline is InlineTranslation inner ? inner.Depth : 0)
        .DefaultIfEmpty()
        .Max();

    internal override string PlainText => Key;

    /// <summary>The same translation with text for its <c>{name}</c>. The text is never parsed.</summary>
    public InlineTranslation With(string name, string text) => With(name, new MessageSpan(text ?? ""));

    /// <summary>The same translation with another for its <c>{name}</c>. The name <c>1</c> fills the first <c>%s</c>.</summary>
    /// <exception cref="EmbersException">The result would be nested more than <see cref="MaxDepth"/> deep.</exception>
    public InlineTranslation With(string name, InlineTranslation translation)
    {
        ArgumentNullException.ThrowIfNull(translation);
        return translation.Depth < MaxDepth ? With(name, new MessageSpan(translation)) : throw new EmbersException(TooDeep);
    }

    /// <summary>This translation as the argument that fills a message's <c>{name}</c>.</summary>
    public (string Name, string Value) AsArgument(string name) => TranslatedArgument.Write(name, this);

    /// <summary>Translations are equal when their keys, arguments and fallbacks are.</summary>
    public bool Equals(InlineTranslation? other) =>
        other is not null && Key == other.Key && Fallback == other.Fallback
        && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan()) && Named.SequenceEqual(other.Named);

    /// <inheritdoc/>
    public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);

    /// <summary>A translation whose <c>%s</c> are filled, in order, by spans.</summary>
    internal static InlineTranslation Of(string key, IReadOnlyList<ImmutableArray<MessageSpan>> arguments)
    {
        var richer = arguments
            .Select((spans, index) => new NamedSpans(Placeholder.NameOfPlace(index + 1), spans))
            .Where(argument => argument.Spans.Any(span => span.Inline is not null || span.Style != SpanStyle.Plain));
        var texts = arguments.Select(spans => string.Concat(spans.Select(span => span.Text)));
        return new InlineTranslation(key, [.. texts]) { Named = [.. richer] };
    }

    private InlineTranslation With(string name, MessageSpan value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return this with { Named = Named.RemoveAll(argument => argument.Name == name).Add(new(name, [value])) };
    }
}

/// <summary>An argument of a translation.</summary>
internal sealed record NamedSpans(string Name, ImmutableArray<MessageSpan> Spans)
{
    public bool Equals(NamedSpans? other) => other is not null && Name == other.Name && Spans.SequenceEqual(other.Spans);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}

internal sealed class TranslationTag() : InlineTag<InlineTranslation>(
    "lang",
    "A [translation](languages.md), which each viewer looks up in its own language. `<lang:key>` is the short form.",
    @"<lang key=quest.found args='Ada,gold\, and more' fallback='%s found %s'> <lang key=loot with='<b><lang:item.rope>'>",
    Main("key", "The translation key."),
    Words("args", "The text that fills `%s` and `%1$s`, with commas between."),
    Words("with", "As `args`, but each entry is markup."),
    Words("fallback", "The text to use if no language file has the translation key."))
{
    public override bool GivesWay => false;

    // The fallback's {name} is filled by the viewer, so that the argument is not read as part of a translation.
    public override bool IsRaw(string key) => key is "args" or "with" or "fallback";

    public override Inline? Parse(TagUse use)
    {
        if (use.Given.Text("key") is not { Length: > 0 } key)
        {
            return null;
        }

        // A list is split before it is filled, so that a comma in an argument stays in its entry.
        var texts = SplitList(use.Given.Text("args")).Select(use.Reader.Words);
        var markups = SplitList(use.Given.Text("with")).Select(use.Reader.Markup);
        return InlineTranslation.Of(key, [.. texts, .. markups]) with { Fallback = use.Given.Text("fallback") };
    }

    public override Inline Read(NbtValue own, NbtValue span) => new InlineTranslation(own.Text, span["args"]?.Texts ?? [])
    {
        Fallback = span["fallback"]?.Text,
        Named = [.. span["named"]?.Elements().Select(ReadNamed) ?? []],
    };

    protected override InlineTranslation Clamp(InlineTranslation inline, MessageClamp clamp)
    {
        var named = inline.Named;
        if (!named.IsEmpty && inline.Depth > InlineTranslation.MaxDepth)
        {
            clamp.Warn($"{InlineTranslation.TooDeep} The arguments of {WarningList.Quote(inline.Key)} show as plain text.");
            named = [];
        }

        if (named.Length > MessageLimits.MaxList)
        {
            clamp.Warn($"A translation has {named.Length} arguments; only the first {MessageLimits.MaxList} are kept.");
            named = named[..MessageLimits.MaxList];
        }

        return new(clamp.Id(inline.Key), clamp.List("arguments", inline.Arguments, MessageLimits.MaxSpanText))
        {
            Fallback = inline.Fallback is { } text ? clamp.Value(text) : null,
            Named = [.. named.Select(argument => new NamedSpans(clamp.Id(argument.Name), clamp.Spans(argument.Spans)))],
        };
    }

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

        nbt.Compounds("named", inline.Named.AsSpan(), WriteNamed);
    }

    /// <summary>Splits at each comma that has no backslash before it.</summary>
    private static IEnumerable<string> SplitList(string? list)
    {
        for (int start = 0, at = 0; list is { Length: > 0 } && at <= list.Length; at++)
        {
            if (at == list.Length || (list[at] == ',' && (at == 0 || list[at - 1] != '\\')))
            {
                yield return list[start..at].Replace("\\,", ",", StringComparison.Ordinal);
                start = at + 1;
            }
        }
    }

    private static NamedSpans ReadNamed(NbtValue argument)
    {
        var clamp = new MessageClamp(new WarningList());
        var spans = argument["spans"]?.Elements().Select(span => SpanFormat.Read(span, clamp)) ?? [];
        return new NamedSpans(argument["name"]?.Text ?? "", [.. spans]);
    }

    private static void WriteNamed(NbtWriter nbt, NamedSpans argument)
    {
        nbt.Text("name", argument.Name);
        nbt.BeginList("spans", NbtType.Compound, argument.Spans.Length);
        foreach (var span in argument.Spans)
        {
            SpanFormat.Write(nbt, span);
        }
    }
}
