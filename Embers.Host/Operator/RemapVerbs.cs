using System.CommandLine;
using Embers.Ops;
using Embers.Persistence;

namespace Embers.Host;

/// <summary><c>embers remap</c>.</summary>
internal static class RemapVerbs
{
    public static Verb Create() =>
        new("remap", "Look up, check or apply the ID remaps of the config folder.") { Resolve(), Check(), Apply() };

    private static Option<string> KnownOption() =>
        new("--known") { HelpName = "FILE", Description = "The ids that exist, as lines of 'type id'." };

    private static RemapTable Load(RunContext run, Option<string> known) =>
        RemapTable.Load(
            run.ConfigDirectory,
            run.Report,
            run.Get(known) is { } file ? run.KnownIds().AddFile(file, run.Report) : run.KnownIds());

    private static Verb Resolve()
    {
        var id = new Argument<string>("ID") { Description = "Such as oldmod:silver_ingot, or #forge:ores for a tag." };
        var known = KnownOption();
        var type = new Option<string>("--type")
        {
            HelpName = "TYPE",
            Description = $"One of {Choices.List<RemapType>()}.",
            Required = true,
        };
        var explain = new Option<bool>("--explain") { Description = "Show each hop and the file that it is in." };
        return new Verb("resolve", "Print the id that an id ends up as.") { id, type, explain, known }.Runs(run =>
        {
            var kind = Choices.Find<RemapType>(run.Get(type)!)
                ?? throw new UsageException($"--type takes one of {Choices.List<RemapType>()}, not '{run.Get(type)}'.");
            var trace = Load(run, known).Explain(run.Get(id), kind);
            foreach (var step in run.Get(explain) ? trace.Steps : [])
            {
                run.Print($"{step.From} -> {step.To}  ({step.File}:{step.Line})");
            }

            if (run.Get(explain) && trace.Refusal is { } refusal)
            {
                run.Print(refusal);
            }

            run.Print(trace.Result);
            return run.Outcome;
        });
    }

    private static Verb Check()
    {
        var known = KnownOption();
        return new Verb("check", "Report what is wrong with the remaps. It fails if one is rejected.") { known }.Runs(run =>
        {
            run.Print($"{RemapFiles.Folder(run.ConfigDirectory)}: {Wording.Count(Load(run, known).Count, "remap")}.");
            return run.Outcome;
        });
    }

    private static Verb Apply()
    {
        var pack = new Argument<string>("PACK") { Description = "A data pack: a folder or a zip." };
        var known = KnownOption();
        var output = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "Where the rewritten pack goes.",
            Required = true,
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "List the changes, and write nothing." };
        return new Verb("apply", "Rewrite a data pack's tags, recipes, loot tables and advancements into another folder.")
        {
            pack,
            output,
            dryRun,
            known,
        }.Runs(run =>
        {
            List<FileProblem> leftovers = [];
            var changes = DataPackRewrite.Apply(
                Load(run, known), run.Get(pack), run.Get(output)!, run.Report, leftovers.Add, run.Get(dryRun));
            foreach (var change in changes)
            {
                run.Print(
                    change.Sources.SequenceEqual([change.Path])
                        ? change.Path
                        : $"{change.Path} <- {string.Join(", ", change.Sources)}");
            }

            run.Note($"{Wording.Count(changes.Count, "file")} {(run.Get(dryRun) ? "would change" : "changed")}.");
            run.Note(leftovers.Count == 0
                ? "Nothing in the result names an id that has moved."
                : $"{Wording.Count(leftovers.Count, "place")} to check by hand:");
            leftovers.ForEach(run.Report);
            return run.Outcome;
        });
    }
}
