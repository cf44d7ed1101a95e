using Embers.Text;

namespace Embers.Ops;

/// <summary>A value of a JSON or TOML file that remembers its line. Keys and choices ignore letter case.</summary>
/// <param name="Name">The key that it stands under.</param>
/// <param name="Place">Where it starts.</param>
/// <param name="Value">The text of a scalar, a list of items, a dictionary of members, or null.</param>
internal sealed record Setting(string Name, Place Place, object? Value)
{
    public static Dictionary<string, Setting> NewMembers() => new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyDictionary<string, Setting> Members => Value as Dictionary<string, Setting> ?? throw Expected("an object");

    public bool IsObject => Value is Dictionary<string, Setting>;

    /// <summary>A lone value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items => Value as List<Setting> ?? [this];

    public string Text => Value as string ?? throw Expected("text");

    public bool Flag => bool.TryParse(Value as string, out var flag) ? flag : throw Expected("true or false");

    /// <summary>The member of that name, unless it is missing or null.</summary>
    public Setting? this[string name] => Members.GetValueOrDefault(name) is { Value: not null } member ? member : null;

    public Setting Required(string name) => this[name] ?? throw Place.Failure($"'{name}' is missing.");

    public T Choice<T>()
        where T : struct, Enum => Choices.Parse<T>(Text, Name, Place);

    /// <summary>Warns of each member whose name is a slip or two from one that is read. Other unknown keys are fine.</summary>
    public void WarnOfNearMisses(Action<FileProblem> report, params string[] known)
    {
        foreach (var (name, member) in Members)
        {
            if (KnownKeys.NearMiss(name, known) is { } warning)
            {
                report(member.Place.Warning(warning));
            }
        }
    }

    private ProblemException Expected(string what)
    {
        var subject = Name.Length > 0 ? $"'{Name}'" : "The file";
        var found = Value is string text ? $", not '{text}'" : "";
        return Place.Failure($"{subject} must be {what}{found}.");
    }
}
