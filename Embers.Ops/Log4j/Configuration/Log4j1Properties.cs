using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads Log4j 1's <c>log4j.properties</c> into elements.</summary>
internal sealed class Log4j1Properties(
    string file, Dictionary<string, PlacedText> keys, Lookups lookups, Action<FileProblem> report)
{
    private const string AppenderPrefix = "log4j.appender.";

    private static readonly string[] Sections = ["rootLogger", "rootCategory", "logger", "category", "additivity", "appender"];

    private readonly Element _root = new("Configuration", new(file, 0));
    private readonly Dictionary<string, Element> _appenders = [];
    private readonly Dictionary<string, Element> _loggers = [];
    private readonly Dictionary<string, Element> _parts = [];

    public Element Read()
    {
        foreach (var (key, value) in keys)
        {
            lookups.Properties[key] = value.Text;
        }

        // In this order, the key that names a class comes before those that set its values.
        var ofAppenders = keys.Keys
            .Order(StringComparer.Ordinal)
            .ToLookup(key => key.StartsWith(AppenderPrefix, StringComparison.OrdinalIgnoreCase));
        foreach (var key in ofAppenders[false])
        {
            ReadKey(key, keys[key]);
        }

        var used = _loggers.Values.SelectMany(logger => logger.Children).Select(reference => reference["ref"]!).ToHashSet();
        foreach (var key in ofAppenders[true])
        {
            ReadAppenderKey(key, used);
        }

        _root.Children.Add(Element.Group("Appenders", _root.Place, _appenders.Values));
        _root.Children.Add(Element.Group("Loggers", _root.Place, _loggers.Values));
        return _root;
    }

    private PlacedText Filled(PlacedText value) => value with { Text = lookups.Fill(value).Text.Trim() };

    private void ReadKey(string key, PlacedText value)
    {
        var parts = key.Split('.', 3);
        if (parts.Length == 1 || !parts[0].Equals("log4j", StringComparison.OrdinalIgnoreCase))
        {
            if (!keys.Values.Any(other => other.Text.Contains($"${{{key}}}", StringComparison.Ordinal)))
            {
                var hint = Spelling.Hint(parts[0], ["log4j"]);
                report(value.Place.Warning($"'{key}' is no key of Log4j, and nothing refers to it.{hint}"));
            }

            return;
        }

        switch (parts[1].ToUpperInvariant())
        {
            case "ROOTLOGGER" or "ROOTCATEGORY":
                Attach(Logger("", value.Place), Filled(value));
                break;
            case "LOGGER" or "CATEGORY" when parts.Length == 3:
                Attach(Logger(parts[2], value.Place), Filled(value));
                break;
            case "ADDITIVITY" when parts.Length == 3:
                Logger(parts[2], value.Place).Values["additivity"] = Filled(value);
                break;
            case var _ when KnownKeys.Meant(parts[1], Sections) is { } meant:
                report(value.Place.Warning($"'{key}' is no key of Log4j, and is skipped. Did you mean '{meant}'?"));
                break;
            default:
                _root.Values[key["log4j.".Length..]] = Filled(value);
                break;
        }
    }

    private Element Logger(string name, Place place)
    {
        if (!_loggers.TryGetValue(name, out var logger))
        {
            logger = name.Length == 0 ? new("Root", place) : new("Logger", place) { Values = { ["name"] = new(name, place) } };
            _loggers[name] = logger;
        }

        return logger;
    }

    private void Attach(Element logger, PlacedText value)
    {
        var words = value.Text.Split(',', StringSplitOptions.TrimEntries);
        if (words[0].ToUpperInvariant() is not ("" or "INHERITED" or "NULL"))
        {
            var isLevel = Choices.Find<Severity>(words[0]) is not null;
            logger.Values["level"] = value with { Text = isLevel ? words[0] : "DEBUG" };
            if (!isLevel)
            {
                report(value.Place.Warning(
                    $"The first word is the level, and '{words[0]}' is none, so as in Log4j the level is DEBUG."));
            }
        }

        foreach (var name in words.Skip(1).Where(name => name.Length > 0))
        {
            logger.Children.Add(new("AppenderRef", value.Place) { Values = { ["ref"] = value with { Text = name } } });
        }
    }

    private void ReadAppenderKey(string key, HashSet<string> used)
    {
        var path = key[AppenderPrefix.Length..].Split('.');
        var name = string.Join('.', path[..NameLength(path, used, keys[key].Text)]);
        var rest = path[name.Split('.').Length..];
        var ownerLength = rest.FirstOrDefault()?.ToUpperInvariant() switch
        {
            "LAYOUT" => 1,
            "FILTER" when rest.Length > 1 => 2,
            _ => 0,
        };
        var owner = string.Join('.', [name, .. rest[..ownerLength]]);
        var value = Filled(keys[key]);
        if (rest.Length == 0)
        {
            _appenders[name] = NewPart(owner, value);
            _appenders[name].Values["name"] = value with { Text = name };
        }
        else if (rest.Length == ownerLength && _appenders.TryGetValue(name, out var appender))
        {
            appender.Children.Add(NewPart(owner, value));
        }
        else if (_parts.TryGetValue(owner, out var element))
        {
            // Log4j keeps the spaces at the end of a pattern.
            var isPattern = rest[^1].Equals("ConversionPattern", StringComparison.OrdinalIgnoreCase);
            element.Values[string.Join('.', rest[ownerLength..])] = isPattern ? lookups.Fill(keys[key]) : value;
        }
        else
        {
            var missing = _appenders.ContainsKey(name) ? owner : name;
            report(value.Place.Warning($"'{key}' is skipped: there is no {AppenderPrefix}{missing}."));
        }
    }

    /// <summary>How many parts of a key are its appender's name, which may have dots of its own.</summary>
    private int NameLength(string[] path, HashSet<string> used, string value)
    {
        for (var length = Math.Min(path.Length, 16); length > 0; length--)
        {
            var name = string.Join('.', path[..length]);
            if (used.Contains(name) || _appenders.ContainsKey(name))
            {
                return length;
            }
        }

        return value.TrimEnd().EndsWith("Appender", StringComparison.Ordinal) ? path.Length : 1;
    }

    private Element NewPart(string owner, PlacedText className)
    {
        var element = new Element(className.Text.Split('.')[^1], className.Place);
        _parts[owner] = element;
        return element;
    }
}
