using System.Collections.Immutable;
using System.Globalization;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Expands the translations of one message. A translation may name others, through <c>lang</c> tags and through arguments, so a
/// few lines of a file could loop or multiply without end. Such a translation is refused whole, and its key shows.
/// </summary>
internal sealed class Expansion
{
    /// <summary>The characters that a message's translations may be read from and expand to, together.</summary>
    public const int MaxSize = 1 << 19;

    /// <summary>How each warning starts that is about one line and its arguments.</summary>
    public const string OfOneLine = "In the translation of";

    /// <summary>What a span or a lookup counts as beside its text, so that empty ones are bounded too.</summary>
    private const int Overhead = 16;

    private readonly IPhraseSource _source;
    private readonly MarkupOptions _markup;
    private readonly string _language;
    private readonly Locale _reader;
    private readonly MarkupArguments _messageArguments;
    private readonly Action<string> _warn;
    private readonly List<InlineTranslation> _open = [];
    private long _size;

    public Expansion(
        IPhraseSource source,
        MarkupOptions markup,
        string language,
        ImmutableArray<(string, string)> arguments,
        Action<string> warn)
    {
        _source = source;
        _markup = markup;
        _language = language;
        _reader = Locale.Parse(language);
        _messageArguments = new MarkupArguments(arguments.AsSpan(), new WarningList());
        _warn = warn;
    }

    public Passage Of(InlineTranslation translation)
    {
        try
        {
            return Expand(translation, outer: null);
        }
        catch (EmbersException refusal)
        {
            _open.Clear();
            _warn($"The translation of '{translation.Key}' is refused, so its key is drawn. {refusal.Message}");
            return Passage.Of(translation.Key);
        }
    }

    /// <param name="translation">What to expand.</param>
    /// <param name="outer">The translation whose text has this one's tag, or null for the message.</param>
    private Passage Expand(InlineTranslation translation, Scope? outer)
    {
        var scope = new Scope(translation, outer);
        Enter(scope);
        var passage = new Passage();
        if (_source.Find(translation.Key, _language) is { } chain)
        {
            Fill(passage, SpansOf(chain, scope), scope);
        }

        _open.RemoveAt(_open.Count - 1);
        return passage;
    }

    private void Enter(Scope scope)
    {
        Spend(Overhead);
        _open.Add(scope.Translation);
        if (_open.Count <= InlineTranslation.MaxDepth)
        {
            return;
        }

        var keys = _open.ConvertAll(open => open.Key);
        var again = Enumerable.Range(0, _open.Count).FirstOrDefault(at => _open.IndexOf(_open[at]) < at);
        throw new EmbersException(again > 0
            ? $"It refers to itself: {string.Join(" > ", keys.Take(again + 1))}."
            : $"{InlineTranslation.TooDeep} They are {string.Join(" > ", keys)}.");
    }

    private IEnumerable<MessageSpan> SpansOf(PhraseChain chain, Scope scope)
    {
        var (key, places) = scope.Translation;
        foreach (var phrase in chain.Phrases)
        {
            scope.Signs = NumberSigns.Of(phrase.Locale);
            Spend(phrase.HasForms ? phrase.Texts.Values.Sum(text => text.Length) : 0);
            var count = phrase.HasForms ? PluralCount.Of(phrase, places.AsSpan().Length, name => TextOf(name, scope)) : null;
            if (phrase is { HasForms: true, Count: { } counted } && TextOf(PluralCount.NameIn(counted), scope) is null)
            {
                _warn($"{About(scope)} Its count is the argument {WarningList.Quote(counted)}, and there is none.");
            }

            if (phrase.TextFor(count) is { } text)
            {
                var spans = Parse(text, chain.Markup ?? _markup, hasTags: true, scope);
                return PseudoLocale.Changes(phrase, _reader) && text.Length > 0
                    ? PseudoLocale.Apply(spans)
                    : RightToLeftStart.Apply(spans, phrase.Locale);
            }
        }

        if (scope.Translation.Fallback is not { } fallback)
        {
            // As in Minecraft, a missing key is its own text.
            _warn($"No pack has the translation key '{key}', so the key is drawn.");
            return Parse(key, _markup, hasTags: false, scope);
        }

        if (StraySyntax.HasTag(fallback))
        {
            _warn($"The fallback of '{key}' has a tag, which is drawn as text. Tags work in a language file.");
        }

        return Parse(fallback, _markup, hasTags: false, scope);
    }

    private ImmutableArray<MessageSpan> Parse(string text, MarkupOptions markup, bool hasTags, Scope scope)
    {
        Spend(text.Length);
        var content = MarkupParser.ParseTranslation(text, markup, new(hasTags, name => TextOf(name, scope)));
        foreach (var warning in content.Warnings)
        {
            _warn($"{About(scope)} {warning.Message}");
        }

        Spend(content.Overflowed ? MaxSize : 0);
        return content.Spans;
    }

    private void Fill(Passage passage, IEnumerable<MessageSpan> spans, Scope? scope)
    {
        foreach (var span in spans)
        {
            switch (span.Inline)
            {
                case InlineTranslation inner:
                    passage.Add(Paid(Expand(inner, scope), span.Style), span.Style);
                    break;
                case Placeholder placeholder when scope is not null && ArgumentOf(placeholder.Name, scope) is { } argument:
                    passage.AddArgument(Paid(Formatted(argument, placeholder, scope), span.Style), span.Style);
                    break;
                case Placeholder placeholder:
                    _warn($"{About(scope)} It has {placeholder.Source}, and no argument fills that.");
                    passage.Add(Paid(Passage.Of(placeholder.Source), span.Style), span.Style);
                    break;

                // The parser leaves these out of a translation, and another program's NBT may have them in an argument.
                case InlinePrompt or InlineInput or InlineBar:
                    break;
                default:
                    Spend(CostOf(span));
                    passage.Add(span);
                    break;
            }
        }
    }

    private static Passage Formatted(Passage argument, Placeholder placeholder, Scope scope)
    {
        if (placeholder.NumberFormat is null || argument.Spans is not [{ Inline: null } only])
        {
            return argument;
        }

        var formatted = new Passage();
        formatted.Add(new MessageSpan(WrittenNumber.Format(only.Text, placeholder.NumberFormat, scope.Signs), only.Style));
        return formatted;
    }

    private string? TextOf(string name, Scope scope) => ArgumentOf(name, scope) is { } argument ? Paid(argument).Text : null;

    /// <summary>
    /// A place is the translation's own. A name is looked for there, then in those around it, then in the message.
    /// </summary>
    private Passage? ArgumentOf(string name, Scope? scope)
    {
        if (scope is null)
        {
            return _messageArguments.Find(name) switch
            {
                { Translation: { } translation } => Expand(translation, outer: null),
                { Text: var text } => Passage.Of(text),
                null => null,
            };
        }

        if (!scope.Arguments.TryGetValue(name, out var argument))
        {
            argument = ReadArgument(name, scope);
            scope.Arguments[name] = argument;
        }

        return argument;
    }

    private Passage? ReadArgument(string name, Scope scope)
    {
        if (scope.Translation.Named.LastOrDefault(argument => argument.Name == name) is { } own)
        {
            var passage = new Passage();
            Fill(passage, own.Spans, scope.Outer);
            return passage;
        }

        if (!int.TryParse(name, CultureInfo.InvariantCulture, out var place))
        {
            return ArgumentOf(name, scope.Outer);
        }

        var inOrder = scope.Translation.Arguments.AsSpan();
        return place >= 1 && place <= inOrder.Length ? Passage.Of(inOrder[place - 1]) : null;
    }

    private static string About(Scope? scope) => $"{OfOneLine} '{scope?.Translation.Key}':";

    private static int CostOf(MessageSpan span) => Overhead + span.Text.Length + span.Style.Effects.Length;

    private Passage Paid(Passage copied, SpanStyle? style = null)
    {
        Spend(Overhead + copied.Spans.Sum(span => (long)CostOf(span) + (style?.Effects.Length ?? 0)));
        return copied;
    }

    private void Spend(long size)
    {
        _size += size;
        if (_size > MaxSize)
        {
            throw new EmbersException($"The message's translations expand to more than {MaxSize} characters.");
        }
    }

    /// <summary>One translation while it is expanded.</summary>
    private sealed class Scope(InlineTranslation translation, Scope? outer)
    {
        public InlineTranslation Translation => translation;

        public Scope? Outer => outer;

        /// <summary>The arguments that have been asked for.</summary>
        public Dictionary<string, Passage?> Arguments { get; } = [];

        public NumberSigns Signs { get; set; } = NumberSigns.Of(Locale.English);
    }
}
