using System.CommandLine;
using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers patch</c>.</summary>
internal static class PatchVerb
{
    public static Verb Create()
    {
        var assembly = new Argument<string>("ASSEMBLY") { Description = "A plugin's .dll." };
        var rules = new Option<string>("--rules") { HelpName = "FILE", Description = "A mixinhelper.json.", Required = true };
        var output = new Option<string>("--out") { HelpName = "FILE", Description = "Where the patched copy goes." };
        var dryRun = new Option<bool>("--dry-run") { Description = "List the changes, and write nothing." };
        return new Verb("patch", "Apply method rules to a copy of an assembly.") { assembly, rules, output, dryRun }.Runs(run =>
        {
            var path = run.Get(dryRun)
                ? null
                : run.Get(output) ?? throw new UsageException("patch needs --out FILE, or --dry-run.");
            if (path is not null && RealPath.Of(path) == RealPath.Of(run.Get(assembly)))
            {
                throw new UsageException("--out names the assembly itself. A patch cannot be undone, so write a copy.");
            }

            var patched = MethodRules.Load(run.Get(rules)!, run.Report).Patch(run.Get(assembly), problem =>
            {
                if (problem.Kind == ProblemKind.Note)
                {
                    run.Print(problem.Message);
                }
                else
                {
                    run.Report(problem);
                }
            });
            if (path is not null)
            {
                WholeFile.Write(path, file => file.Write(patched));
            }

            return run.Outcome;
        });
    }
}
