using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// A part of a Log4j file of either kind, with its values already looked up. It notes what is read from it, so that whatever was
/// not can be named afterwards.
/// </summary>
internal sealed partial class Element(string kind, Place place)
{
    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);
    private bool _isTaken;

    public string Kind { get; set; } = kind;

    public Place Place { get; set; } = place;

    public Dictionary<string, (string Value, Place Place)> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<Element> Children { get; } = [];

    public string? this[string name]
    {
        get
        {
            _asked.Add(name);
            return Values.TryGetValue(name, out var found) ? found.Value : null;
        }
    }

    public bool Is(params ReadOnlySpan<string> kinds) => kinds.Contains(Kind, StringComparer.OrdinalIgnoreCase);

    public string Required(string name) =>
        this[name] is { Length: > 0 } value ? value : throw Place.Failure($"{Kind} has no {name}.");

    public bool Flag(string name, bool otherwise) =>
        this[name] is not { } text ? otherwise : bool.TryParse(text, out var flag) ? flag : throw Wrong(name, "true or false");

    public int Number(string name, int otherwise) =>
        this[name] is not { } text ? otherwise
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number
        : throw Wrong(name, "a whole number");

    public long Bytes(string name, long otherwise) =>
        this[name] is not { } text ? otherwise
        : Size().Match(text) is { Success: true } size
            ? (long)(
                double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture)
                * Math.Pow(
                    1024,
                    size.Groups[2].Length == 0 ? 0 : "KMG".IndexOf(size.Groups[2].Value, StringComparison.OrdinalIgnoreCase) + 1))
        : throw Wrong(name, "a size such as 10MB");

    public T? Choice<T>(string name)
        where T : struct, Enum => this[name] is { } text ? Choices.Parse<T>(text, name, Values[name].Place) : null;

    /// <summary>Accepts values that change nothing here.</summary>
    public void Ignore(params string[] names) => _asked.UnionWith(names);

    public List<Element> Take(params string[] kinds) => Take(child => child.Is(kinds));

    public List<Element> Take(Predicate<Element> which)
    {
        var taken = Children.FindAll(child => !child._isTaken && which(child));
        taken.ForEach(child => child._isTaken = true);
        return taken;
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
        foreach (var (name, (_, where)) in Values.Where(value => !_asked.Contains(value.Key)))
        {
            report(where.Warning($"'{name}' of {Kind} is not known here, and is skipped.{Spelling.Hint(name, _asked)}"));
        }

        foreach (var child in Children)
        {
            if (child._isTaken)
            {
                child.ReportUnread(report);
            }
            else
            {
                report(
                    child.Place.Warning(
                        $"{child.Kind}{(child["name"] is { } name ? $" '{name}'" : "")} is not supported, and is skipped."));
            }
        }
    }

    [GeneratedRegex(@"^\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*([KMG]?)B?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();

    private ProblemException Wrong(string name, string expected) =>
        Values[name].Place.Failure($"'{name}' is '{Values[name].Value}', which is not {expected}.");
}
