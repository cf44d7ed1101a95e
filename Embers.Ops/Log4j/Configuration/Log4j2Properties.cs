using Embers.Text;
using Keys = System.Collections.Generic.Dictionary<string, Embers.Ops.PlacedText>;

namespace Embers.Ops;

/// <summary>
/// Reads <c>log4j2.properties</c> into elements. Keys with a common start are one element, which <c>type</c> names.
/// </summary>
internal sealed class Log4j2Properties(string file, Lookups lookups, Action<FileProblem> report)
{
    private const int Deepest = 16;

    private static readonly string[] Sections = ["appender", "logger", "rootLogger", "filter", "property"];

    public static bool Fits(IEnumerable<string> keys)
    {
        var starts = keys.Select(key => key.Split('.')[0]).ToList();
        return starts.Count(start => Sections.Contains(start, StringComparer.OrdinalIgnoreCase))
            > starts.Count(start => start.Equals("log4j", StringComparison.OrdinalIgnoreCase));
    }

    public Element Read(Keys keys)
    {
        foreach (var (name, value) in Extract(keys, "property"))
        {
            lookups.Properties[name] = value.Text;
        }

        var root = new Element("Configuration", new(file, 0));
        var appenders = Parts(keys, "appender", "appenders").SelectMany(part => Component($"appender.{part.Id}", part.Keys, 0));
        var filters = Parts(keys, "filter", "filters").SelectMany(part => Component($"filter.{part.Id}", part.Keys, 0));
        var loggers = Parts(keys, "logger", "loggers").ConvertAll(part => Logger("Logger", part.Keys));
        if (Extract(keys, "rootLogger") is { Count: > 0 } top)
        {
            loggers.Add(Logger("Root", top));
        }

        root.Children.AddRange(filters);
        root.Children.Add(Element.Group("Appenders", root.Place, appenders));
        root.Children.Add(Element.Group("Loggers", root.Place, loggers));
        foreach (var (key, value) in keys)
        {
            if (KnownKeys.Meant(key.Split('.')[0], Sections) is { } meant)
            {
                report(value.Place.Warning($"'{key}' is no key of Log4j, and is skipped. Did you mean '{meant}'?"));
            }
            else
            {
                root.Values[key] = value;
            }
        }

        return root;
    }

    /// <summary>Takes out the keys under a prefix. The key that is the prefix itself becomes the empty one.</summary>
    private static Keys Extract(Keys keys, string prefix)
    {
        Keys under = [];
        bool IsUnder(string key) => $"{key}.".StartsWith($"{prefix}.", StringComparison.OrdinalIgnoreCase);
        foreach (var key in keys.Keys.Where(IsUnder).ToList())
        {
            under[key[Math.Min(key.Length, prefix.Length + 1)..]] = keys[key];
            keys.Remove(key);
        }

        return under;
    }

    private static Place FirstPlace(Keys keys) => keys.Values.MinBy(value => value.Place.Line).Place;

    /// <summary>Takes out the parts of a section. A list of their ids, if there is one, says which count.</summary>
    private List<(string Id, Keys Keys)> Parts(Keys keys, string section, string? list)
    {
        var all = Extract(keys, section);
        var ids = list is not null && keys.Remove(list, out var listed)
            ? listed.Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : [.. all.Keys.Select(key => key.Split('.')[0]).Distinct()];
        var parts = ids.OrderByDescending(id => id.Length).Select(id => (Id: id, Keys: Extract(all, id))).ToList();
        foreach (var (key, value) in all.DistinctBy(each => each.Key.Split('.')[0]))
        {
            report(value.Place.Warning($"As in Log4j, '{section}.{key}' is skipped, since '{list}' does not list it."));
        }

        return [.. parts.Where(part => part.Keys.Count > 0).OrderBy(part => FirstPlace(part.Keys).Line)];
    }

    private Element Logger(string kind, Keys keys)
    {
        var logger = new Element(kind, FirstPlace(keys));
        logger.Ignore("type", "appenderRefs", "filters");
        foreach (var (_, reference) in Parts(keys, "appenderRef", list: null))
        {
            logger.Children.Add(Fill(new("AppenderRef", FirstPlace(reference)), "appenderRef", reference, 0));
        }

        if (keys.Remove("", out var shorthand))
        {
            keys["levelAndRefs"] = shorthand;
        }

        return Fill(logger, kind, keys, 0);
    }

    private List<Element> Component(string key, Keys keys, int depth)
    {
        if (depth > Deepest)
        {
            throw FirstPlace(keys).Failure("It is nested too deeply.");
        }

        if (Extract(keys, "type").TryGetValue("", out var type))
        {
            return [Fill(new(lookups.Fill(type).Text.Trim(), type.Place), key, keys, depth + 1)];
        }

        // filter.1.type and filter.2.type share a start that is no element itself.
        if (keys.Count > 0 && keys.Keys.All(name => name.Contains('.')))
        {
            return Fill(new("", default), key, keys, depth + 1).Children;
        }

        if (keys.ContainsKey("ref"))
        {
            return [Fill(new("AppenderRef", FirstPlace(keys)), key, keys, depth + 1)];
        }

        var slip = keys.Keys.FirstOrDefault(name => KnownKeys.Meant(name, ["type"]) is not null);
        var hint = slip is null ? "" : $" Did you mean it by '{slip}'?";
        report((keys.Count > 0 ? FirstPlace(keys) : new(file, 0)).Warning($"'{key}' has no type, and is skipped.{hint}"));
        return [];
    }

    private Element Fill(Element element, string key, Keys keys, int depth)
    {
        foreach (var (name, value) in keys.Where(each => !each.Key.Contains('.')).ToList())
        {
            var filled = lookups.Fill(value);
            element.Values[name] = filled with { Text = filled.Text.Trim() };
            keys.Remove(name);
            if (name.Equals("pattern", StringComparison.OrdinalIgnoreCase))
            {
                element.Values[name] = filled;
            }
        }

        while (keys.Count > 0)
        {
            var id = keys.MinBy(each => each.Value.Place.Line).Key.Split('.')[0];
            element.Children.AddRange(Component($"{key}.{id}", Extract(keys, id), depth));
        }

        return element;
    }
}
