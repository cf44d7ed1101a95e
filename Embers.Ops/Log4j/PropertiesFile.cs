using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads <c>log4j.properties</c> into the elements that the XML form would have.</summary>
internal sealed partial class PropertiesFile(string file, Lookups lookups, Action<FileProblem> report)
{
    private readonly Dictionary<string, (string Value, Place Place)> _keys = [];
    private readonly Dictionary<string, Element> _appenders = [];
    private readonly Dictionary<string, Element> _loggers = [];
    private readonly Dictionary<string, Element> _parts = [];

    public Element Read(string text)
    {
        ReadKeys(text);
        var root = new Element("Configuration", new(file, 0));
        foreach (var (key, (raw, place)) in _keys.OrderBy(key => key.Key, StringComparer.Ordinal))
        {
            (string, Place) Value() => (lookups.Fill(raw, place).Trim(), place);
            var parts = key.Split('.');
            switch (
                parts[0].Equals("log4j", StringComparison.OrdinalIgnoreCase) && parts.Length > 1
                    ? parts[1].ToUpperInvariant()
                    : null)
            {
                case "ROOTLOGGER" or "ROOTCATEGORY":
                    Attach(Logger("", place), Value());
                    break;
                case "LOGGER" or "CATEGORY" when parts.Length > 2:
                    Attach(Logger(string.Join('.', parts[2..]), place), Value());
                    break;
                case "ADDITIVITY" when parts.Length > 2:
                    Logger(string.Join('.', parts[2..]), place).Values["additivity"] = Value();
                    break;
                case "APPENDER" when parts.Length > 2:
                    ReadAppender(key, parts[2], parts[3..], Value());
                    break;
                case not null:
                    root.Values[key["log4j.".Length..]] = Value();
                    break;
                case null when !_keys.Values.Any(other => other.Value.Contains($"${{{key}}}", StringComparison.Ordinal)):
                    report(
                        place.Warning(
                            $"'{key}' is no key of Log4j, and nothing refers to it.{Spelling.Hint(parts[0], ["log4j"])}"));
                    break;
            }
        }

        // As in Log4j, an appender that no logger uses is never made.
        var used = _loggers
            .Values.SelectMany(logger => logger.Children)
            .Select(reference => reference.Values["ref"].Value)
            .ToHashSet();
        foreach (var (name, unused) in _appenders.Where(appender => !used.Contains(appender.Key)))
        {
            report(unused.Place.Note($"No logger uses the appender '{name}'."));
        }

        root.Children.Add(
            Group("Appenders", _appenders.Where(appender => used.Contains(appender.Key)).Select(appender => appender.Value)));
        root.Children.Add(Group("Loggers", _loggers.Values));
        return root;
    }

    private static string ClassName(string name) => name[(name.LastIndexOf('.') + 1)..];

    private static string Unescape(string text) =>
        Escape()
            .Replace(text, escape => escape.Value[1] switch
                {
                    'u' when escape.Length == 6 =>
                        $"{(char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}",
                    'n' => "\n",
                    't' => "\t",
                    'r' => "\r",
                    var other => $"{other}",
                });

    [GeneratedRegex(@"^((?:\\.|[^\s=:\\])*)\s*[=:]?\s*(.*)$")]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(@"\\(?:u[0-9A-Fa-f]{4}|.)")]
    private static partial Regex Escape();

    private Element Group(string kind, IEnumerable<Element> children)
    {
        var group = new Element(kind, new(file, 0));
        group.Children.AddRange(children);
        return group;
    }

    private void ReadKeys(string text)
    {
        var lines = text.Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i].TrimStart();
            var place = new Place(file, i + 1);
            if (line is not ("" or ['#' or '!', ..]))
            {
                while ((line.Length - line.TrimEnd('\\').Length) % 2 == 1)
                {
                    line = line[..^1] + (++i < lines.Length ? lines[i].TrimStart() : "");
                }

                var match = KeyAndValue().Match(line);
                var key = Unescape(match.Groups[1].Value);
                var value = Unescape(match.Groups[2].Value);
                _keys[key] = (value, place);
                lookups.Properties[key] = value;
            }
        }
    }

    private Element Logger(string name, Place place) => _loggers.TryGetValue(name, out var known)
        ? known
        : _loggers[name] = name.Length == 0 ? new("Root", place) : new("Logger", place) { Values = { ["name"] = (name, place) } };

    private void Attach(Element logger, (string Text, Place Place) value)
    {
        var words = value.Text.Split(',', StringSplitOptions.TrimEntries);
        if (words[0].ToUpperInvariant() is not ("" or "INHERITED" or "NULL"))
        {
            var isLevel = Choices.Find<Severity>(words[0]) is not null;
            logger.Values["level"] = (isLevel ? words[0] : "DEBUG", value.Place);
            if (!isLevel)
            {
                report(
                    value.Place.Warning(
                        $"The first word is the level, and '{words[0]}' is none, so as in Log4j the level is DEBUG."));
            }
        }

        logger.Children.AddRange(
            words
                .Skip(1)
                .Where(name => name.Length > 0)
                .Select(name => new Element("AppenderRef", value.Place) { Values = { ["ref"] = (name, value.Place) } }));
    }

    // Keys come in order, so that which names a class comes before those that set its values.
    private void ReadAppender(string key, string name, string[] rest, (string Text, Place Place) value)
    {
        var part = rest.FirstOrDefault()?.ToUpperInvariant() switch { "LAYOUT" => 1, "FILTER" when rest.Length > 1 => 2, _ => 0 };
        var owner = string.Join('.', [name, .. rest[..part]]);
        if (rest.Length == part && (part == 0 || _appenders.ContainsKey(name)))
        {
            var element = _parts[owner] = new Element(ClassName(value.Text), value.Place);
            if (part == 0)
            {
                _appenders[name] = element;
                element.Values["name"] = (name, value.Place);
            }
            else
            {
                _appenders[name].Children.Add(element);
            }
        }
        else if (_parts.TryGetValue(owner, out var element))
        {
            element.Values[string.Join('.', rest[part..])] = value;
        }
        else
        {
            report(
                value.Place.Warning(
                    $"'{key}' is skipped: there is no log4j.appender.{(_appenders.ContainsKey(name) ? owner : name)}."));
        }
    }
}
