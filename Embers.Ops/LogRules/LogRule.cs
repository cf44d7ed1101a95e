using System.Buffers;

namespace Embers.Ops;

internal enum RuleType
{
    MessageRegex,
    LoggerName,
    LoggerRegex,
    Level,
}

internal enum RuleAction
{
    Deny,
    Allow,
    Neutral,
}

/// <summary>One rule of either kind of file. Each of its conditions that is set must hold.</summary>
internal sealed record LogRule(string Name, Place Place, RuleAction Action)
{
    public Severity? Level { get; init; }

    /// <summary>The logger or one above it, by whole segments.</summary>
    public string? Logger { get; init; }

    public JavaPattern? LoggerPattern { get; init; }

    public string? Message { get; init; }

    public JavaPattern? MessagePattern { get; init; }

    /// <summary>Text without which a message cannot match. It may be empty.</summary>
    public string Required => Message ?? MessagePattern?.Required ?? "";

    public bool Matches(Severity level, ReadOnlySpan<char> logger, ReadOnlySpan<char> message) =>
        (Level ?? level) == level
        && (Logger is null || (logger.StartsWith(Logger) && (logger.Length == Logger.Length || logger[Logger.Length] == '.')))
        && (Message is null || message.SequenceEqual(Message))
        && LoggerPattern?.IsMatch(logger) != false
        && MessagePattern?.IsMatch(message) != false;
}

/// <summary>The rules of one file, of which the first that matches and is not neutral decides.</summary>
internal sealed class RuleSet(string file, LogRule[] rules, bool reportsDrops = false)
{
    // One search for all their texts at once spares most entries the rules that need one.
    private readonly SearchValues<string> _required = SearchValues.Create(
        [.. rules.Select(rule => rule.Required).Where(text => text.Length > 0)],
        StringComparison.Ordinal);
    private readonly int[] _all = [.. Enumerable.Range(0, rules.Length).Where(i => rules[i].Action != RuleAction.Neutral)];
    private readonly int[] _needingNoText =
    [
        .. Enumerable.Range(0, rules.Length).Where(i => rules[i] is { Action: not RuleAction.Neutral, Required: "" }),
    ];

    public string File => file;

    public LogRule[] Rules => rules;

    public bool ReportsDrops => reportsDrops;

    /// <summary>The index of the rule that decides, or -1.</summary>
    public int Decide(Severity level, ReadOnlySpan<char> logger, ReadOnlySpan<char> message)
    {
        foreach (var i in message.ContainsAny(_required) ? _all : _needingNoText)
        {
            if (rules[i].Matches(level, logger, message))
            {
                return i;
            }
        }

        return -1;
    }
}
