using System.Globalization;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// The settings of the Embers Text API mod, from a modpack's config folder. A key is found by its name, in any section, since
/// the sections differ from version to version. Null is a key that no file has, and 0 or an empty list is no limit.
/// </summary>
internal sealed class ModSettings
{
    private const string Stem = "emberstextapi";

    // These are the mod's, so they are no slips, but they set what Embers does not have.
    private static readonly string[] OtherKeys = ["perEffect", "perCategory", "maxNeonQuality", "mode", "schemaVersion"];

    private readonly Dictionary<string, Setting> _sources = [];
    private readonly EffectNames _effects;
    private readonly Action<FileProblem> _report;
    private List<Setting> _perEffect = [];

    private ModSettings(EffectNames effects, Action<FileProblem> report)
    {
        _effects = effects;
        _report = report;
    }

    /// <summary>Gives the names that an effect may have, when a file first lists one.</summary>
    public delegate IReadOnlyCollection<string> EffectNames();

    public int? ServerDurationTicks { get; private set; }

    public int? ServerMessages { get; private set; }

    public int? QueueSize { get; private set; }

    public IReadOnlyList<string>? AllowedEffects { get; private set; }

    public bool ShowsMessages { get; private set; } = true;

    public bool ReducesMotion { get; private set; }

    public IReadOnlyList<string> DisabledEffects { get; private set; } = [];

    public int ViewerDurationTicks { get; private set; }

    public int ViewerMessages { get; private set; }

    /// <summary>Reads the files that are there. A broken file or value is reported and skipped.</summary>
    public static ModSettings Load(string configFolder, EffectNames effects, Action<FileProblem> report)
    {
        var settings = new ModSettings(effects, report);

        // Of two files that give one setting, the later wins.
        HashSet<string> read = [];
        foreach (var side in (string[])["", "common", "client", "server"])
        {
            foreach (var file in FilesOf(configFolder, side))
            {
                settings.ReadFile(file, side);
                read.Add(file);
            }
        }

        foreach (var other in OtherEntries(configFolder, read))
        {
            var advice = $"The mod's settings go in {Stem}.json or .toml, or in {Stem}-common, -client or -server.";
            report(new Place(other, 0).Note($"This is not read. {advice}"));
        }

        settings.ApplyPerEffect();
        return settings;
    }

    /// <summary>The server's keys as settings of the engine.</summary>
    public string ToHocon()
    {
        static int? Limit(int? most) => most == 0 ? int.MaxValue : most;
        (string Key, object? Value)[] settings =
        [
            ("embers.limits.message-duration", ServerDurationTicks),
            ("embers.limits.messages-showing", Limit(ServerMessages)),
            ("embers.limits.waiting-steps", Limit(QueueSize)),
            ("embers.allowed-effects", AllowedEffects is null ? null : System.Text.Json.JsonSerializer.Serialize(AllowedEffects)),
        ];
        return string.Concat(settings
            .Where(setting => setting.Value is not null)
            .Select(setting => FormattableString.Invariant($"{setting.Key} = {setting.Value}\n")));
    }

    private static IEnumerable<string> FilesOf(string folder, string side) =>
        ((string[])["json", "toml"])
            .Select(ending => Path.Combine(folder, side == "" ? $"{Stem}.{ending}" : $"{Stem}-{side}.{ending}"))
            .Where(File.Exists);

    // A mod loader leaves a .bak beside each file that it corrects.
    private static IEnumerable<string> OtherEntries(string folder, HashSet<string> read) => !Directory.Exists(folder)
        ? []
        : Directory.GetFileSystemEntries(folder, $"{Stem}*", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Where(path => !read.Contains(path) && Path.GetExtension(path) != ".bak")
            .Order(StringComparer.Ordinal);

    private static IEnumerable<Setting> Leaves(Setting table) => table.Members.Values
        .SelectMany(member => member.IsObject && !IsCalled(member, "perEffect") ? Leaves(member) : [member])
        .Where(member => member.Value is not null);

    private static bool IsCalled(Setting key, string name) => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static int Count(Setting key) =>
        double.TryParse(key.Text, CultureInfo.InvariantCulture, out var number) && double.IsInteger(number) && number >= 0
            ? (int)Math.Min(number, int.MaxValue)
            : throw key.Place.Failure($"'{key.Name}' must be a whole number, 0 or more, not '{key.Text}'.");

    private void ReadFile(string file, string side)
    {
        List<Setting> keys;
        try
        {
            var root = file.EndsWith(".toml", StringComparison.Ordinal) ? TomlSettings.Read(file) : JsonSettings.Read(file);
            keys = [.. Leaves(root)];
        }
        catch (EmbersException e)
        {
            var problem = ProblemException.Describe(e, file);
            _report(problem with { Message = $"{problem.Message} The file is skipped." });
            return;
        }

        var readers = ReadersOf(side);
        List<string> unused = [];
        foreach (var key in keys)
        {
            if (readers.TryGetValue(key.Name, out var read))
            {
                ProblemException.SkipIfBroken("key", _report, () => read(key));
            }
            else if (KnownKeys.NearMiss(key.Name, [.. readers.Keys, .. OtherKeys]) is { } warning)
            {
                _report(key.Place.Warning(warning));
            }
            else if (!key.Name.StartsWith('_'))
            {
                unused.Add(key.Name);
            }
        }

        if (unused.Count > 0)
        {
            var names = string.Join(", ", unused.Distinct());
            _report(new Place(file, 0).Note($"These keys mean nothing here, and are ignored: {names}."));
        }
    }

    private Dictionary<string, Action<Setting>> ReadersOf(string side)
    {
        var readers = new Dictionary<string, Action<Setting>>(StringComparer.OrdinalIgnoreCase)
        {
            ["maxServerMessageDuration"] = key => ServerDurationTicks = Count(Claim("server duration", key)),
            ["maxServerActiveMessages"] = key => ServerMessages = Count(Claim("server messages", key)),
            ["maxQueueSize"] = key => QueueSize = Count(Claim("queue", key)),
            ["allowedEffects"] = key => AllowedEffects = Allowed(Claim("allowed", key)),
            ["immersiveMessagesEnabled"] = key => ShowsMessages = Claim("enabled", key).Flag,
            ["reduceMotion"] = key => ReducesMotion = Claim("motion", key).Flag,
            ["disabledEffects"] = key => DisabledEffects = [.. Claim("disabled", key).Items.Where(IsEffect).Select(NameOf)],
            ["perEffect"] = key => _perEffect = [.. key.IsObject ? key.Members.Values : key.Items.Select(Switch)],
            ["maxMessageDuration"] = key => ViewerDurationTicks = Count(Claim("viewer duration", key)),
            ["maxActiveMessages"] = key => ViewerMessages = Count(Claim("viewer messages", key)),
        };

        switch (side)
        {
            // The server's file drops "Server" from its names, and its perEffect is about what players may type in chat.
            case "server":
                readers["maxDuration"] = readers["maxServerMessageDuration"];
                readers["maxMessageDuration"] = readers["maxServerMessageDuration"];
                readers["maxActiveMessages"] = readers["maxServerActiveMessages"];
                readers.Remove("perEffect");
                break;

            // Queues are the engine's here, so a client's limit counts only where the server has none.
            case "client":
                readers["maxQueueSize"] = key => QueueSize ??= Count(key);
                break;
        }

        return readers;
    }

    /// <summary>Notes which key gives a setting, and warns if it overrides a different value.</summary>
    private Setting Claim(string setting, Setting key)
    {
        static IEnumerable<string?> Texts(Setting given) => given.Items.Select(item => item.Value as string);
        if (_sources.TryGetValue(setting, out var earlier)
            && !Texts(earlier).SequenceEqual(Texts(key), StringComparer.OrdinalIgnoreCase))
        {
            _report(key.Place.Warning($"'{key.Name}' overrides '{earlier.Name}' of {earlier.Place}."));
        }

        _sources[setting] = key;
        return key;
    }

    private static string NameOf(Setting item) => item.Text.Trim().ToLowerInvariant();

    private bool IsEffect(Setting item)
    {
        var known = _effects();
        if (known.Contains(NameOf(item), StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        _report(item.Place.Warning($"There is no effect '{item.Text}' here.{Spelling.Hint(item.Text, known)}"));
        return false;
    }

    // A name that is not known stays in the list, or a list of only such names would allow everything.
    private List<string> Allowed(Setting key)
    {
        foreach (var item in key.Items)
        {
            IsEffect(item);
        }

        return [.. key.Items.Select(NameOf)];
    }

    /// <summary>An entry such as <c>"glitch=false"</c>, as a key and its value.</summary>
    private static Setting Switch(Setting entry) => entry.Text.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [var name, var value] => new(name, entry.Place, value),
        _ => new(entry.Text, entry.Place, null),
    };

    private void ApplyPerEffect()
    {
        foreach (var entry in _perEffect)
        {
            var name = entry with { Value = entry.Name };
            ProblemException.SkipIfBroken("entry of perEffect", _report, () =>
            {
                string[] disabled = !entry.Flag && IsEffect(name) ? [NameOf(name)] : [];
                DisabledEffects = [.. DisabledEffects.Except([NameOf(name)]), .. disabled];
            });
        }
    }
}
