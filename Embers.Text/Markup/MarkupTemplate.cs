using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Embers.Text;

/// <summary>
/// A game sends the same few lines again and again, with other arguments. This keeps what such a line parsed to, with holes for
/// the values, so that its messages share their styles. It gives exactly what the parser would, and keeps no argument's value.
/// </summary>
internal sealed class MarkupTemplate
{
    // Within these, no value can bring a message near a limit of the parser.
    private const int LongestMarkup = 1024;
    private const int LongestValue = 256;
    private const int MostHoles = 16;

    private const int Slots = 512;
    private const string Filler = "x";

    // Threads that race store equal values, or push out one that is then made again.
    private static readonly MarkupTemplate?[] Kept = new MarkupTemplate?[Slots];
    private static readonly int[] LastSeen = new int[Slots];

    private readonly string _markup;
    private readonly MarkupOptions _options;
    private readonly ImmutableArray<EffectDefinition> _effects;
    private readonly (string Name, string Value)[] _fillers;
    private readonly MessageContent _content;

    // Null if some brace is not an argument in the text. An argument in a tag, above all, may change anything.
    private readonly List<Hole>? _holes;

    private MarkupTemplate(string markup, MarkupOptions options, (string Name, string Value)[] args)
    {
        List<(int Start, int End)> places = [];
        _markup = markup;
        _options = options;
        _effects = options.Effects.All;
        _fillers = Array.ConvertAll(args, argument => (argument.Name, Filler));
        _content = MarkupParser.Parse(markup, null, options, _fillers, places);
        var isPlain = _content.Warnings.IsEmpty && _content.Arguments.Length == args.Length;

        // What is text with the filler, such as [scale {size}], may be a tag with another value.
        isPlain &= places.Count == 0 || !_content.Spans.Any(span => span.Text.AsSpan().ContainsAny('<', '['));
        _holes = isPlain && places.Count <= MostHoles && places.Count == markup.AsSpan().Count('{') ? HolesAt(places) : null;
    }

    public static MessageContent Parse(string markup, Duration? duration, MarkupOptions options, (string, string)[] args) =>
        Find(markup, options, args) is { _holes: not null } template
            ? template.Fill(duration, args)
            : MarkupParser.Parse(markup, duration, options, args);

    /// <summary>A line is kept when it comes a second time, so that one which never comes again is parsed only once.</summary>
    private static MarkupTemplate? Find(string markup, MarkupOptions options, (string Name, string Value)[] args)
    {
        // Packs and lists of tags can change under the same options. A text component has braces of its own.
        var isSteady = options is { Assets: null, AllowedTags: null, OwnPresets: null };
        var isSmall = markup.Length <= LongestMarkup && args?.Length <= MostHoles && Array.TrueForAll(args, IsSmall);
        if (!isSteady || !isSmall || TextComponent.MayBeOne(markup))
        {
            return null;
        }

        var hash = markup.GetHashCode(StringComparison.Ordinal);
        var slot = hash & (Slots - 1);
        if (Kept[slot] is { } kept && kept.IsFor(markup, options, args!))
        {
            return kept;
        }

        if (Interlocked.Exchange(ref LastSeen[slot], hash) != hash)
        {
            return null;
        }

        var made = new MarkupTemplate(markup, options, args!);
        Volatile.Write(ref Kept[slot], made);
        return made;
    }

    // A blank value changes how spans join, what white space is trimmed and whether a choice has text.
    private static bool IsSmall((string Name, string Value) argument) =>
        !string.IsNullOrWhiteSpace(argument.Value) && argument.Value.Length <= LongestValue
        && !TranslatedArgument.IsMarked(argument.Name);

    private bool IsFor(string markup, MarkupOptions options, (string Name, string Value)[] args)
    {
        var isSame = markup == _markup && options == _options && options.Effects.All == _effects;
        isSame &= args.Length == _fillers.Length;
        for (var i = 0; isSame && i < args.Length; i++)
        {
            isSame = args[i].Name == _fillers[i].Name;
        }

        return isSame;
    }

    private List<Hole> HolesAt(List<(int Start, int End)> places)
    {
        List<Hole> holes = [];
        var brace = -1;
        var span = 0;
        var spanStart = 0;
        foreach (var (start, _) in places)
        {
            while (start >= spanStart + LengthOf(_content.Spans[span]))
            {
                spanStart += LengthOf(_content.Spans[span]);
                span++;
            }

            brace = _markup.IndexOf('{', brace + 1);
            var name = _markup[(brace + 1).._markup.IndexOf('}', brace)];
            holes.Add(new Hole(span, start - spanStart, Array.IndexOf(_fillers, (name, Filler))));
        }

        return holes;

        static int LengthOf(MessageSpan span) => span.Inline is null ? span.Text.Length : 0;
    }

    private MessageContent Fill(Duration? duration, (string Name, string Value)[] args)
    {
        var spans = _content.Spans.ToArray();

        // From the last to the first, so that the earlier holes of a span stay where they are.
        for (var i = _holes!.Count - 1; i >= 0; i--)
        {
            var (index, at, argument) = _holes[i];
            var text = spans[index].Text.AsSpan();
            var filled = string.Concat(text[..at], args[argument].Value, text[(at + Filler.Length)..]);
            spans[index] = new MessageSpan(filled, spans[index].Style);
        }

        return _content with
        {
            Spans = ImmutableCollectionsMarshal.AsImmutableArray(spans),
            Duration = duration ?? _content.Duration,
            Arguments = [.. args],
        };
    }

    private readonly record struct Hole(int Span, int At, int Argument);
}
