using Embers.Text;

namespace Embers.Ops;

internal enum MethodAction
{
    Nop,
    Remove,
}

internal sealed record MethodRule(
    Place Place,
    string Class,
    string Method,
    JavaPattern? Pattern,
    string? Descriptor,
    MethodAction Action);

/// <summary>The method rules of a <c>mixinhelper.json</c>.</summary>
internal sealed class MethodRules
{
    private static readonly string[] Sections = ["enabled", "methodRemovals", "debug"];

    private MethodRules()
    {
    }

    internal List<MethodRule> Rules { get; } = [];

    internal bool LogsRemovals { get; private set; }

    /// <summary>Reads the file. A broken rule is reported and skipped.</summary>
    /// <exception cref="EmbersException">The file as a whole cannot be read.</exception>
    public static MethodRules Load(string file, Action<FileProblem> report)
    {
        ArgumentNullException.ThrowIfNull(report);
        var root = JsonSettings.Read(file);
        var read = new MethodRules { LogsRemovals = root["debug"]?["logMethodRemovals"]?.Flag == true };
        foreach (var (name, section) in root.Members.Where(member => !member.Key.StartsWith('_')))
        {
            if (KnownKeys.NearMiss(name, Sections) is { } slip)
            {
                report(section.Place.Warning(slip));
            }
            else if (!Sections.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                report(section.Place.Note($"'{name}' is of no use here, and is ignored."));
            }
        }

        root["debug"]?.WarnOfNearMisses(report, "logMethodRemovals");
        root["methodRemovals"]?.WarnOfNearMisses(report, "rules");
        var rules = root["enabled"]?.Flag == false ? null : root["methodRemovals"]?["rules"]?.Items;
        foreach (var rule in rules ?? [])
        {
            ProblemException.SkipIfBroken("rule", report, () => read.Rules.Add(RuleOf(rule, report)));
        }

        return read;
    }

    /// <summary>
    /// The bytes of a patched copy of an assembly. Each change is reported as a note, and the file itself is not touched.
    /// </summary>
    /// <exception cref="EmbersException">It is no .NET assembly, or is part of .NET, Akka or Embers.</exception>
    public byte[] Patch(string assembly, Action<FileProblem> report)
    {
        using var module = Patcher.Read(assembly);
        if (Patcher.IsProtected(module.Assembly.Name.Name))
        {
            throw new EmbersException($"{assembly}: assemblies of .NET, Akka and Embers are not patched.");
        }

        var patcher = new Patcher(this, report) { ReportsChanges = true };
        var patched = patcher.Patch(module);
        patcher.ReportUnmatched();
        return patched ?? File.ReadAllBytes(assembly);
    }

    private static MethodRule RuleOf(Setting rule, Action<FileProblem> report)
    {
        rule.WarnOfNearMisses(report, "targetClass", "method", "methodPattern", "descriptor", "action");
        var target = rule.Required("targetClass").Text.Trim();
        var method = rule["method"]?.Text.Trim();
        var pattern = rule["methodPattern"];
        var descriptor = rule["descriptor"] is { Text: not "" } given
            ? Descriptors.Normalize(given.Text)
                ?? throw given.Place.Failure($"'{given.Text}' is not a descriptor such as (ILjava/lang/String;)V.")
            : null;
        var hasPattern = pattern is { Text: not "" };
        if (hasPattern != string.IsNullOrEmpty(method))
        {
            throw rule.Place.Failure("A rule has either 'method' or 'methodPattern'.");
        }

        if (method is "<init>" or "<clinit>" or ".ctor" or ".cctor")
        {
            throw rule.Place.Failure("Constructors are not patched.");
        }

        if (Patcher.IsProtected(target[..Math.Max(0, target.LastIndexOf('.'))]))
        {
            throw rule.Place.Failure($"{target} is part of .NET, Akka or Embers, which are not patched.");
        }

        return new(
            rule.Place,
            target,
            hasPattern ? pattern!.Text : method!,
            hasPattern ? JavaPattern.Parse(pattern!.Text, whole: true, pattern.Place, report) : null,
            descriptor,
            rule.Required("action").Choice<MethodAction>());
    }
}
