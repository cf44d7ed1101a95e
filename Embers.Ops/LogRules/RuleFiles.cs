using Embers.Text;

namespace Embers.Ops;

/// <summary>Reads <c>logfilter.json</c> and <c>logfilter-common.toml</c> into the same kind of rules.</summary>
internal static class RuleFiles
{
    public const string DefaultJson = """
        {
          "configVersion": 1,
          "enabled": true,
          "rules": [
            { "name": "Keep every error", "enabled": false, "type": "LEVEL", "pattern": "ERROR", "action": "ALLOW" },
            { "name": "Quiet cluster gossip", "enabled": false, "type": "LOGGER_NAME",
              "pattern": "Akka.Cluster", "level": "INFO", "action": "DENY" },
            { "name": "Drop one message", "enabled": false, "type": "MESSAGE_REGEX",
              "pattern": "Pruned \\d+ events", "action": "DENY" }
          ]
        }

        """;

    private static readonly string[] GeneralKeys = ["enableFilter", "debugMode", "maxCacheSize"];
    private static readonly string[] ListKeys = ["excludePatterns", "loggerNames", "logLevels", "exactMatches", "filterRules"];

    /// <exception cref="EmbersException">The file as a whole cannot be read.</exception>
    public static RuleSet Read(string file, Action<FileProblem> report) =>
        file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? Toml(file, report) : Json(file, report);

    private static RuleSet Json(string file, Action<FileProblem> report)
    {
        var root = JsonSettings.Read(file);
        root.WarnOfNearMisses(report, "configVersion", "enabled", "rules");
        if (root["configVersion"] is { Text: not "1" } version)
        {
            report(version.Place.Warning($"configVersion is {version.Text}; the file is read as version 1."));
        }

        var rules = new List<LogRule>();
        var given = root["enabled"]?.Flag == false ? null : root["rules"]?.Items;
        foreach (var rule in given ?? [])
        {
            ProblemException.SkipIfBroken("rule", report, () =>
            {
                rule.WarnOfNearMisses(report, "name", "enabled", "type", "pattern", "action", "level");
                if (rule["enabled"]?.Flag != false)
                {
                    rules.Add(JsonRule(rule, report));
                }
            });
        }

        return new(file, [.. rules]);
    }

    private static LogRule JsonRule(Setting given, Action<FileProblem> report)
    {
        var type = given.Required("type").Choice<RuleType>();
        var pattern = given.Required("pattern");
        var rule = new LogRule(given["name"]?.Text ?? pattern.Text, given.Place, given.Required("action").Choice<RuleAction>())
        {
            Level = given["level"] is { Text: not "" } level ? LevelOf(level) : null,
        };
        return type switch
        {
            RuleType.MessageRegex => rule with { MessagePattern = PatternOf(pattern, report) },
            RuleType.LoggerRegex => rule with { LoggerPattern = PatternOf(pattern, report) },
            RuleType.LoggerName => rule with { Logger = pattern.Text },
            _ when rule.Level is null || rule.Level == LevelOf(pattern) => rule with { Level = LevelOf(pattern) },
            _ => throw given.Place.Failure("Its pattern and its level differ, so it can never match."),
        };
    }

    private static RuleSet Toml(string file, Action<FileProblem> report)
    {
        var root = TomlSettings.Read(file);
        var general = root["General"] ?? root;
        var lists = root["FilterRules"] is { IsObject: true } table ? table : root;
        WarnOfUnreadKeys(root, general, lists, report);

        var rules = new List<LogRule>();
        void Add(string list, Func<LogRule, Setting, LogRule> complete, params string[] otherwise)
        {
            foreach (var item in lists[list]?.Items ?? [.. otherwise.Select(value => new Setting(list, root.Place, value))])
            {
                ProblemException.SkipIfBroken("rule", report, () =>
                    rules.Add(complete(new($"{list} {item.Text}", item.Place, RuleAction.Deny), item)));
            }
        }

        Add("excludePatterns", (rule, item) => rule with { Action = RuleAction.Allow, MessagePattern = PatternOf(item, report) });
        Add("loggerNames", (rule, item) => rule with { Logger = item.Text });
        Add("logLevels", (rule, item) => rule with { Level = LevelOf(item) }, "TRACE", "DEBUG");
        Add("exactMatches", (rule, item) => rule with { Message = ExactText(item, report) });
        Add("filterRules", (rule, item) => rule with { MessagePattern = PatternOf(item, report) });
        return new(file, general["enableFilter"]?.Flag == false ? [] : [.. rules], general["debugMode"]?.Flag == true);
    }

    private static void WarnOfUnreadKeys(Setting root, Setting general, Setting lists, Action<FileProblem> report)
    {
        foreach (var table in root.Members.Values.Where(member => member.IsObject).Prepend(root))
        {
            table.WarnOfNearMisses(report, ["General", "FilterRules", .. GeneralKeys, .. ListKeys]);
            foreach (var key in table.Members.Values.Where(member => !member.IsObject))
            {
                if (GeneralKeys.Contains(key.Name, StringComparer.OrdinalIgnoreCase) && table != general)
                {
                    report(key.Place.Warning($"'{key.Name}' is ignored here: it belongs under [General]."));
                }
                else if (ListKeys.Contains(key.Name, StringComparer.OrdinalIgnoreCase) && table != lists)
                {
                    report(key.Place.Warning($"'{key.Name}' is ignored here: it belongs under [FilterRules]."));
                }
            }
        }
    }

    private static string ExactText(Setting text, Action<FileProblem> report)
    {
        JavaPattern.WarnOfLooseAccents(text.Text, text.Place, report);
        return text.Text;
    }

    private static JavaPattern PatternOf(Setting pattern, Action<FileProblem> report) =>
        JavaPattern.Parse(pattern.Text, whole: false, pattern.Place, report);

    private static Severity LevelOf(Setting level) =>
        Choices.Find<Severity>(level.Text) is { } found and not (Severity.All or Severity.Off)
            ? found
            : throw level.Place.Failure($"'{level.Text}' is not one of TRACE, DEBUG, INFO, WARN, ERROR and FATAL.");
}
