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
public sealed class MethodRules
{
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
        foreach (var (name, section) in root.Members.Where(member =>
                member.Key.ToUpperInvariant() is not ("ENABLED" or "METHODREMOVALS" or "DEBUG" or ['_', ..])))
        {
            report(section.Place.Note($"'{name}' is of no use here, and is ignored.{Spelling.Hint(name, ["methodRemovals"])}"));
        }

        foreach (var rule in root["enabled"]?.Flag == false ? [] : root["methodRemovals"]?["rules"]?.Items ?? [])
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
        var target = rule.Required("targetClass").Text.Trim();
        var method = rule["method"]?.Text.Trim();
        var pattern = rule["methodPattern"];
        var descriptor = rule["descriptor"] is { Text: not "" } given
            ? Descriptors.Normalize(given.Text)
                ?? throw given.Place.Failure($"'{given.Text}' is not a descriptor such as (ILjava/lang/String;)V.")
            : null;
        var problem =
            string.IsNullOrEmpty(method) == pattern is null or { Text: "" } ? "A rule has either 'method' or 'methodPattern'."
            : method is "<init>" or "<clinit>" or ".ctor" or ".cctor" ? "Constructors are not patched."
            : Patcher.IsProtected(target[..Math.Max(0, target.LastIndexOf('.'))])
                ? $"{target} is part of .NET, Akka or Embers, which are not patched."
            : null;
        return problem is not null ? throw rule.Place.Failure(problem) : new(
            rule.Place,
            target,
            method is { Length: > 0 } ? method : pattern!.Text,
            method is { Length: > 0 } ? null : JavaPattern.Parse(pattern!.Text, whole: true, pattern.Place, report),
            descriptor,
            rule.Required("action").Choice<MethodAction>());
    }
}
