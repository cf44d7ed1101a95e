using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// A part of a Log4j file of any form, with its values already looked up. It notes what is read from it, so that whatever was
/// not can be named afterwards. As in Log4j, a value that makes no sense gives way to the default.
/// </summary>
internal sealed partial class Element(string kind, Place place)
{
    private readonly HashSet<string> _askedValues = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _askedKinds = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<FileProblem> _slips = [];
    private bool _isTaken;

    public string Kind { get; set; } = kind;

    public Place Place { get; } = place;

    public Dictionary<string, PlacedText> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<Element> Children { get; } = [];

    public string? this[string name]
    {
        get
        {
            _askedValues.Add(name);
            return Values.TryGetValue(name, out var found) ? found.Text : null;
        }
    }

    public static Element Group(string kind, Place place, IEnumerable<Element> children)
    {
        var group = new Element(kind, place);
        group.Children.AddRange(children);
        return group;
    }

    public bool Is(params ReadOnlySpan<string> kinds) => kinds.Contains(Kind, StringComparer.OrdinalIgnoreCase);

    /// <summary>Where a value was written, or else where the element was.</summary>
    public Place PlaceOf(string name) => Values.TryGetValue(name, out var found) ? found.Place : Place;

    public string Required(string name)
    {
        if (this[name] is { Length: > 0 } value)
        {
            return value;
        }

        var slip = Values.Keys.FirstOrDefault(key => KnownKeys.Meant(key, [name]) is not null);
        throw Place.Failure($"{Kind} has no {name}.{(slip is null ? "" : $" Did you mean it by '{slip}'?")}");
    }

    public bool Flag(string name, bool otherwise) =>
        Parsed<bool>(name, "true or false", otherwise, text => bool.TryParse(text, out var flag) ? flag : null) ?? otherwise;

    public int Number(string name, int otherwise) => Parsed<int>(name, "a whole number", otherwise, WholeNumber) ?? otherwise;

    public long Bytes(string name, long otherwise) => Parsed<long>(name, "a size such as 10MB", otherwise, SizeOf) ?? otherwise;

    /// <summary>Null if it is missing, and <paramref name="ifWrong"/> if it is none of the choices.</summary>
    public T? Choice<T>(string name, T? ifWrong = null)
        where T : struct, Enum => Parsed(name, $"one of {Choices.List<T>()}", ifWrong, Choices.Find<T>);

    /// <summary>Accepts values that change nothing here.</summary>
    public void Ignore(params string[] names) => _askedValues.UnionWith(names);

    public List<Element> Take(params string[] kinds) => Take(kinds, _ => false);

    /// <summary>The children of some kinds, and any others that pass a test.</summary>
    public List<Element> Take(string[] kinds, Predicate<Element> other)
    {
        _askedKinds.UnionWith(kinds);
        var taken = Children.FindAll(child => !child._isTaken && (child.Is(kinds) || other(child)));
        taken.ForEach(child => child._isTaken = true);
        return taken;
    }

    /// <summary>The first child of some kinds. Any others are left to be named.</summary>
    public Element? TakeFirst(params string[] kinds)
    {
        var taken = Take(kinds);
        foreach (var extra in taken.Skip(1))
        {
            _slips.Add(extra.Place.Warning($"{Kind} has a {taken[0].Kind} already, so this {extra.Kind} is skipped."));
            Children.Remove(extra);
        }

        return taken.FirstOrDefault();
    }

    /// <summary>Reads it. If it is broken it is reported, and nothing more is said of its parts.</summary>
    public void Read(Action<FileProblem> report, Action read)
    {
        var isWhole = false;
        ProblemException.SkipIfBroken(Kind, report, () =>
        {
            read();
            isWhole = true;
        });
        if (!isWhole)
        {
            Values.Clear();
            Children.Clear();
        }
    }

    public void ReportUnread(Action<FileProblem> report)
    {
        _slips.ForEach(report);
        foreach (var (name, value) in Values.Where(value => !_askedValues.Contains(value.Key)))
        {
            report(value.Place.Warning($"'{name}' of {Kind} is not known here, and is skipped.{Hint(name, _askedValues)}"));
        }

        foreach (var child in Children)
        {
            if (child._isTaken)
            {
                child.ReportUnread(report);
                continue;
            }

            var title = child["name"] is { } name ? $"{child.Kind} '{name}'" : child.Kind;
            report(child.Place.Warning($"{title} is not supported, and is skipped.{Hint(child.Kind, _askedKinds)}"));
        }
    }

    private static string Hint(string name, IEnumerable<string> known) =>
        KnownKeys.Meant(name, known) is { } meant ? $" Did you mean '{meant}'?" : "";

    private static int? WholeNumber(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number : null;

    private static long? SizeOf(string text)
    {
        if (Size().Match(text) is not { Success: true } size)
        {
            return null;
        }

        var unit = size.Groups[2].Value.ToUpperInvariant() switch { "K" => 10, "M" => 20, "G" => 30, "T" => 40, _ => 0 };
        return (long)(double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture) * (1L << unit));
    }

    [GeneratedRegex(@"^\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*([KMGT]?)B?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();

    private T? Parsed<T>(string name, string expected, T? ifWrong, Func<string, T?> parse)
        where T : struct
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        if (parse(text) is { } value)
        {
            return value;
        }

        var outcome = ifWrong is null
            ? "it is ignored"
            : FormattableString.Invariant($"it counts as {ifWrong}").ToLowerInvariant();
        _slips.Add(PlaceOf(name).Warning($"'{name}' is '{text}', which is not {expected}, so {outcome}."));
        return ifWrong;
    }
}
