namespace Embers.Render;

/// <summary>A language, a script and a region, in lower case. What a name leaves out is the usual one, or empty.</summary>
internal sealed record Locale(string Language, string Script, string Region)
{
    /// <summary>The language that every other falls back to.</summary>
    public const string Default = ViewerSettings.DefaultLanguage;

    /// <summary>Whole names that do not follow the standard: those of C programs, of Windows and of Minecraft's files.</summary>
    private static readonly Dictionary<string, string> OddNames = new()
    {
        [""] = "en",
        ["c"] = "en",
        ["posix"] = "en",
        ["zh_chs"] = "zh_hans",
        ["zh_cht"] = "zh_hant",
        ["sr_sp"] = "sr_cyrl_rs",
        ["sr_cs"] = "sr_latn_rs",
    };

    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["iw"] = "he",
        ["in"] = "id",
        ["ji"] = "yi",
        ["mo"] = "ro",
        ["no"] = "nb",
        ["tl"] = "fil",
    };

    /// <summary>Minecraft's jokes, such as upside-down English, which only a viewer who names them wants.</summary>
    private static readonly string[] Jokes = ["en_ud", "en_pt", "en_7s", "en_ws"];

    public static Locale English { get; } = new("en", "latn", "us");

    /// <summary>As BCP 47 writes it, such as <c>zh-hant-tw</c>.</summary>
    public string Tag => string.Join('-', new[] { Language, Script, Region }.Where(part => part.Length > 0));

    /// <summary>
    /// Reads <c>pt-BR</c>, <c>zh-Hant-HK</c>, <c>sr_RS.UTF-8@latin</c>, <c>de_DE:en</c> or <c>en-US-u-ms-metric</c>.
    /// </summary>
    public static Locale Parse(string name)
    {
        name = name.Trim().Replace('-', '_').ToLowerInvariant().Split(':', ',', ';')[0];
        var bare = name.Split('.', '@')[0];
        var parts = OddNames.GetValueOrDefault(bare, bare).Split('_');
        var language = Renamed.GetValueOrDefault(parts[0], parts[0]);

        // One letter starts an extension. Java writes the script last, after a hash.
        var subtags = parts.Skip(1).TakeWhile(part => part.Length != 1).Select(part => part.TrimStart('#')).ToArray();
        var script = ScriptOfModifier(name) ?? Array.Find(subtags, part => part.Length == 4 && part.All(char.IsAsciiLetter));
        var region = Array.Find(subtags, part => part.Length == 2 || (part.Length == 3 && part.All(char.IsAsciiDigit)));
        var likely = Likely(language, script ?? region);
        return new(language, script ?? likely.Script, region ?? likely.Region);
    }

    /// <summary>How well a file in another locale suits this reader: 0 for not at all, and more for better.</summary>
    public int Affinity(Locale file)
    {
        if (file.Language != Language || (file != this && Jokes.Contains($"{file.Language}_{file.Region}")))
        {
            return 0;
        }

        const int SameScript = 10;
        return (file.Script == Script ? SameScript : 0) + RegionAffinity(file);
    }

    private static string? ScriptOfModifier(string name) => name.Split('@').ElementAtOrDefault(1) switch
    {
        "latin" or "latn" => "latn",
        "cyrillic" or "cyrl" => "cyrl",
        "devanagari" => "deva",
        _ => null,
    };

    private static (string Script, string Region) Likely(string language, string? subtag)
    {
        var table = LocaleTable.Instance.Likely;
        return table.TryGetValue($"{language}_{subtag}", out var exact) ? exact : table.GetValueOrDefault(language, ("", ""));
    }

    private int RegionAffinity(Locale file)
    {
        if (file.Region == Region)
        {
            return 5;
        }

        var family = RegionalFamily();
        if (file.RegionalFamily() == family)
        {
            return file.Region == HeadOf(family) || file.Region == family ? 4 : 3;
        }

        return file.Region == Likely(Language, file.Script).Region ? 2 : 1;
    }

    // The region at the top of its line of parents, which is the language's usual region if it has none.
    private string RegionalFamily()
    {
        var parents = LocaleTable.Instance.ParentRegions;
        var region = Region;
        while (parents.TryGetValue($"{Language}_{region}", out var parent))
        {
            region = parent;
        }

        var hasChildren = parents.Any(
            child => child.Value == region && child.Key.StartsWith($"{Language}_", StringComparison.Ordinal));
        return hasChildren ? region : Likely(Language, Script).Region;
    }

    // Packs have no file for a continent, so one country stands for each.
    private static string HeadOf(string family) => family switch
    {
        "419" => "mx",
        "001" => "gb",
        _ => family,
    };
}
