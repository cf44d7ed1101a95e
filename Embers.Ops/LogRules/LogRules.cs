using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// The rules of some <c>logfilter.json</c> and <c>logfilter-common.toml</c> files. An entry passes only if every file lets it.
/// </summary>
internal sealed class LogRules
{
    internal const string OwnLogger = "LogFilter";

    private readonly RuleSet[] _sets;
    private readonly Action<FileProblem> _report;

    private LogRules(RuleSet[] sets, Action<FileProblem> report)
    {
        _sets = sets;
        _report = report;
        Count = sets.Sum(set => set.Rules.Length);
    }

    /// <summary>How many rules are in force.</summary>
    public int Count { get; }

    internal IEnumerable<string> Names => _sets.SelectMany(set => set.Rules).Select(rule => $"{rule.Place}: {rule.Name}");

    /// <summary>Reads rule files. A broken file or rule is reported and skipped, and the rest apply.</summary>
    /// <param name="files">A name that ends in <c>.toml</c> is read as TOML, and any other as JSON.</param>
    /// <param name="report">Also told later of a pattern that is too slow and, in <c>debugMode</c>, of each entry that is
    /// dropped.</param>
    public static LogRules Load(IEnumerable<string> files, Action<FileProblem> report) => new LogRules([], report).Reload(files);

    /// <summary>Whether an entry passes. Colour codes in its message are not seen by the rules.</summary>
    public bool Allows(Severity level, ReadOnlySpan<char> logger, ReadOnlySpan<char> message) =>
        Allows(level, logger, message, default);

    internal static string[] FilesIn(string configFolder) =>
        [Path.Combine(configFolder, "logfilter.json"), Path.Combine(configFolder, "logfilter-common.toml")];

    /// <summary>The files as they are now. One that cannot be read keeps the rules that it had.</summary>
    internal LogRules Reload(IEnumerable<string> files) => new([.. files.Select(ReadOrKeep).OfType<RuleSet>()], _report);

    internal bool Allows(Severity level, ReadOnlySpan<char> logger, ReadOnlySpan<char> message, Span<long> hits)
    {
        message = ColorCodes.Strip(message);
        var first = 0;
        foreach (var set in logger is OwnLogger ? [] : _sets)
        {
            var decider = set.Decide(level, logger, message);
            if (decider >= 0 && !hits.IsEmpty)
            {
                hits[first + decider]++;
            }

            if (decider >= 0 && set.Rules[decider] is { Action: RuleAction.Deny } rule)
            {
                if (set.ReportsDrops)
                {
                    _report(rule.Place.Note($"{rule.Name} dropped [{logger}] {message}"));
                }

                return false;
            }

            first += set.Rules.Length;
        }

        return true;
    }

    private RuleSet? ReadOrKeep(string file)
    {
        try
        {
            return RuleFiles.Read(file, _report);
        }
        catch (EmbersException e)
        {
            var problem = ProblemException.Describe(e, file);
            var before = Array.Find(_sets, set => set.File == file);
            var outcome = before is null ? "The file is skipped." : "Its last good rules stay.";
            _report(problem with { Message = $"{problem.Message} {outcome}" });
            return before;
        }
    }
}
