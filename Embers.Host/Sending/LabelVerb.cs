using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Embers.Actors;
using Embers.Persistence;

namespace Embers.Host;

/// <summary><c>embers label</c>.</summary>
internal static class LabelVerb
{
    public static Verb Create()
    {
        var label = new Argument<string>("LABEL") { Description = "The label that the messages were sent with." };
        var takeBack = new Option<bool>("--take-back") { Description = "First close every one that waits or shows." };
        var json = StatusVerbs.JsonOption();
        var verb = new Verb("label", "Count the messages with a label, or take them back.") { label, takeBack, json };
        return verb.Runs(async run =>
        {
            var name = Operands.Id("label", run.Get(label));
            await using var connection = await EngineConnection.OpenExistingAsync(run);
            if (run.Get(takeBack))
            {
                run.Note($"Took back {Wording.Count(await connection.Embers.TakeBackLabelAsync(name, run.Stopping), "message")}.");
            }

            var counts = await connection.Embers.CountLabelAsync(name, run.Stopping);
            if (run.Get(json))
            {
                run.Print(JsonSerializer.Serialize(counts, ApiJson.Options));
            }
            else
            {
                PrintTable(run, counts);
            }

            return ExitCode.Done;
        });
    }

    private static void PrintTable(RunContext run, LabelCounts counts)
    {
        var (total, states, outcomes, choices, watched) = counts;
        (string What, long Count)[] rows =
        [
            ("all", total),
            ("waiting", states.Waiting),
            ("showing", states.Showing),
            ("paused", states.Paused),
            ("answered", outcomes.Answered),
            ("expired", outcomes.Expired),
            ("closed", outcomes.Closed),
            ("dropped", outcomes.Dropped),
            ("watched", watched),
            .. choices.Select(choice => ($"chose {choice.Key}", choice.Value)),
        ];
        using var table = new Table(run, "MESSAGES", "COUNT");
        foreach (var (what, count) in rows)
        {
            table.Add(what, count.ToString(CultureInfo.InvariantCulture));
        }
    }
}
