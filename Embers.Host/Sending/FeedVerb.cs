using System.CommandLine;
using System.Text.Json;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers feed</c>.</summary>
internal sealed class FeedVerb
{
    private readonly Option<string> _after = new("--after")
    {
        HelpName = "CURSOR",
        Description = "Start after this cursor, or with 'now' at the end. [default: the oldest event]",
    };

    private readonly Option<bool> _follow = new("--follow") { Description = "Go on printing events as they happen." };
    private readonly Option<string[]> _type = new("--type") { HelpName = "TYPE", Description = "Only events of these types." };
    private readonly Option<string> _player = new("--player") { HelpName = "ID", Description = "Only this player's events." };
    private readonly Option<string> _group = new("--group") { HelpName = "NAME", Description = "Only this group's events." };
    private readonly Option<bool> _json = new("--json") { Description = "Print each event as a line of JSON, with its cursor." };

    public Verb Create()
    {
        var verb = new Verb("feed", "Print what happened over all players and groups: answers, endings and sessions.")
        {
            RunsUntilStopped = true,
        };
        Array.ForEach<Option>([_after, _follow, _type, _player, _group, _json], verb.Add);
        return verb.Runs(RunAsync);
    }

    private static string Detail(FeedEvent happened) => happened switch
    {
        { Finished: { } finished } => finished ? "finished" : "stopped",
        { Text.Length: > 0 } => $"{happened.Id}: {happened.Choice} \"{happened.Text}\"",
        { Choice: { } choice } => $"{happened.Id}: {choice}",
        _ => happened.Id ?? "",
    };

    private async Task<int> RunAsync(RunContext run)
    {
        var query = new FeedQuery
        {
            After = run.Get(_after),
            Limit = FeedQuery.MaxLimit,
            Types = [.. run.Names(_type).Select(word => Operands.Word<FeedEventType>(_type.Name, word))],
            Player = run.Get(_player) is { } player ? Operands.Player(player) : null,
            Group = run.Get(_group) is { } group ? Operands.Group(group) : null,
        };
        if (run.Get(_follow) && run.ServerUrl is null)
        {
            throw new EmbersException($"--follow needs a server, and none runs on {run.DataDirectory}. Start 'embers serve'.");
        }

        await using var connection = await EngineConnection.OpenExistingAsync(run);
        using var table = new Table(run, "AT", "TYPE", "PLAYER", "GROUP", "CHANNEL", "DETAIL");
        FeedPage page;
        do
        {
            page = await connection.Embers.ReadFeedAsync(query, run.Stopping);
            query = query with { After = page.Next };
            Print(run, table, page.Events);
        }
        while (page.Events.Length == query.Limit);

        if (run.Get(_follow))
        {
            await foreach (var happened in connection.Embers.SubscribeAsync(query, run.Stopping))
            {
                Print(run, table, [happened]);
            }
        }

        run.Note($"To read on from here: --after {page.Next}");
        return ExitCode.Done;
    }

    private void Print(RunContext run, Table table, IEnumerable<FeedEvent> events)
    {
        foreach (var each in events)
        {
            if (run.Get(_json))
            {
                run.Print(JsonSerializer.Serialize(each, ApiJson.Options));
            }
            else
            {
                var type = ApiJson.WordFor(each.Type);
                var at = Wording.Instant(each.At);
                table.Add(at, type, each.Player ?? "-", each.Group ?? "-", each.Channel ?? "-", Detail(each));
            }
        }

        table.Flush();
    }
}
