using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads the folder of remap files.</summary>
internal static class RemapFiles
{
    private static readonly RemapType[] EveryType = Enum.GetValues<RemapType>();

    public static string Folder(string configFolder) => Path.Combine(configFolder, "remapids", "remaps");

    public static IEnumerable<string> List(string configFolder) => Directory.Exists(Folder(configFolder))
        ? Directory.GetFiles(Folder(configFolder), "*.json", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Order(StringComparer.Ordinal)
        : [];

    /// <summary>The entries in order, and whether every file could be read.</summary>
    public static (List<Remap> Remaps, bool IsComplete) Read(string configFolder, Action<FileProblem> report)
    {
        var remaps = new List<Remap>();
        var complete = true;
        foreach (var file in List(configFolder))
        {
            try
            {
                var root = JsonSettings.Read(file);
                root.WarnOfNearMisses(report, "remaps");
                if (root["remaps"] is null)
                {
                    report(root.Place.Warning("The file has no 'remaps' list."));
                }

                foreach (var entry in root["remaps"]?.Items ?? [])
                {
                    ProblemException.SkipIfBroken("remap", report, () => Add(entry, remaps, report));
                }
            }
            catch (EmbersException e)
            {
                complete = false;
                report(ProblemException.Describe(e, file));
            }
        }

        return (remaps, complete);
    }

    private static void Add(Setting entry, List<Remap> remaps, Action<FileProblem> report)
    {
        entry.WarnOfNearMisses(report, "source", "target", "types");
        var source = Id(entry.Required("source"));
        var target = Id(entry.Required("target"));
        if ($"{source}{target}".Any(char.IsUpper))
        {
            report(entry.Place.Warning($"{source} -> {target} has capitals, which the game's ids never have."));
        }

        if (source.AsSpan().Count('*') != target.AsSpan().Count('*'))
        {
            throw entry.Place.Failure(
                $"{source} -> {target}: a wildcard (*) must be on both sides or neither, as often on each.");
        }

        if (target[0] == '#' && source[0] != '#')
        {
            throw entry.Place.Failure($"{source} -> {target}: only a tag can be remapped to a tag.");
        }

        var types = entry["types"]?.Items is { Count: > 0 } listed
            ? [.. listed.Select(type => type.Choice<RemapType>()).Distinct()]
            : EveryType;
        if (source[0] == '#')
        {
            types = [.. types.Where(type => !Remap.IsRegistry(type)).DefaultIfEmpty(RemapType.Tag)];
        }

        if (source == target)
        {
            report(entry.Place.Warning($"{source} is remapped to itself, which is dropped."));
        }
        else
        {
            remaps.Add(new Remap(source, target, types, entry.Place, remaps.Count));
        }
    }

    private static string Id(Setting setting)
    {
        var id = setting.Text.Trim();
        return id.TrimStart('#').Split(':') is [{ Length: > 0 } space, { Length: > 0 } path]
            && !id.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter) || letter == '\\')
            && !space.Contains('/') && !path.Split('/').Append(space).Any(part => part is "" or "." or "..")
            ? id
            : throw setting.Place.Failure($"'{setting.Name}' is '{id}', which is not of the form namespace:path.");
    }
}
