namespace Embers.Render;

/// <summary>
/// What we need of CLDR, so that no result depends on the machine's culture data. scripts/locale-table writes it.
/// </summary>
internal sealed class LocaleTable
{
    private LocaleTable()
    {
        using var reader = new StreamReader(typeof(LocaleTable).Assembly.GetManifestResourceStream("locales")!);
        List<(string Form, string Condition)> rules = [];
        while (reader.ReadLine() is { } line)
        {
            switch (line.Split(' '))
            {
                case ["#", ..]:
                    break;
                case ["likely", var tag, var full]:
                    var parts = full.Split('_');
                    Likely[tag] = (parts[1], parts[2]);
                    break;
                case ["parent", var locale, var region]:
                    ParentRegions[locale] = region;
                    break;
                case ["numbers", [var point, var group], .. var locales]:
                    foreach (var locale in locales)
                    {
                        NumberSigns[locale] = new(point, group);
                    }

                    break;
                case ["plural", .. var languages]:
                    rules = [];
                    foreach (var language in languages)
                    {
                        Plurals[language] = rules;
                    }

                    break;
                case [var form, ..]:
                    rules.Add((form, line[(form.Length + 1)..]));
                    break;
            }
        }
    }

    public static LocaleTable Instance { get; } = new();

    /// <summary>The usual script and region of a language, or of a language with one of the two.</summary>
    public Dictionary<string, (string Script, string Region)> Likely { get; } = [];

    /// <summary>The region whose usage a locale follows: 419, which is Latin America, for es_mx.</summary>
    public Dictionary<string, string> ParentRegions { get; } = [];

    /// <summary>By language, or by language and region where those differ. A point and a comma are not listed.</summary>
    public Dictionary<string, NumberSigns> NumberSigns { get; } = [];

    /// <summary>Each language's plural forms apart from "other".</summary>
    public Dictionary<string, List<(string Form, string Condition)>> Plurals { get; } = [];
}
