using System.CommandLine;
using Embers.Actors;
using Embers.Persistence;

namespace Embers.Host;

/// <summary><c>embers search</c>.</summary>
internal sealed class SearchVerb
{
    private const string Instant = Paging.InstantHelp;

    private readonly Argument<string> _text =
        new("TEXT") { Description = "Words that follow each other, in any language, or a trace id. Nothing is an operator." };
    private readonly Option<string> _from =
        new("--from") { HelpName = "TIME", Description = $"Sent at or after this. {Instant}" };
    private readonly Option<string> _to = new("--to") { HelpName = "TIME", Description = $"Sent at or before this. {Instant}" };
    private readonly Option<int?> _limit = new("--limit") { HelpName = "N", Description = "The most hits. [default: 100]" };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON Lines." };
    private readonly Option<string> _postgres = LogOptions.PostgresOption();

    public Verb Create() =>
        new Verb("search", "Find the messages to any player or group that had some text, newest first.")
        {
            _text, _from, _to, _limit, _json, _postgres,
        }.Runs(RunAsync);

    private static DateTimeOffset? InstantOf(RunContext run, Option<string> option) => run.Get(option) is { } text
        ? TimeOperand.Parse(text, run.Clock.GetUtcNow()).Instant
            ?? throw new UsageException($"{option.Name} takes an instant or a span ago, and not +N.")
        : null;

    private static async Task<SearchBody> AskAsync(
        HttpEmbers server, string text, TextQuery query, string? after, CancellationToken stop)
    {
        var parameters = new Dictionary<string, string?>
        {
            ["text"] = text,
            ["from"] = query.From is { } from ? Wording.Instant(from) : "",
            ["to"] = query.To is { } to ? Wording.Instant(to) : "",
            ["limit"] = FormattableString.Invariant($"{query.Limit}"),
            ["after"] = after ?? "",
        };
        return (await server.AskAsync<SearchBody>(HttpMethod.Get, $"v1/search{QueryString.Create(parameters)}", null, stop))!;
    }

    private static async Task<SearchBody> ReadAsync(RunContext run, Database database, TextQuery query, string? after)
    {
        using var log = ReplayLog.Over(new EventLog(database), run.Clock);
        var index = new SearchIndex(database);
        if (!await index.CatchUpAsync(TimeSpan.FromSeconds(2), run.Stopping))
        {
            run.Note("Bringing the index up to date first…");
        }

        var page = query with { After = after is null ? null : LogSearch.ParsePlace(after) };
        var translations = new TranslationSearch(new SeenReplay(log, DrawOptions.Defaults(run)));
        return await SearchBody.FindAsync(index, log, translations, page, Timeout.InfiniteTimeSpan, run.Stopping);
    }

    private static void AddRow(Table table, HitBody hit)
    {
        var seenBy = hit.SeenBy is [] ? "no one" : string.Join(", ", hit.SeenBy?.Take(5) ?? []);
        var others = hit.SeenByMore || hit.SeenBy?.Length > 5 ? " and more" : "";
        table.Add(
            Wording.Instant(hit.At),
            hit.Player ?? $"group:{hit.Group}",
            hit.Id,
            (hit.Outcome ?? hit.State) + (hit.Choice is null ? "" : $": {hit.Choice}"),
            Wording.Shorten(hit.Excerpt, 80) + (hit.SeenBy is null ? "" : $"  (seen by {seenBy}{others})"));
    }

    private async Task<int> RunAsync(RunContext run)
    {
        var text = run.Get(_text);
        var query = new TextQuery(new Phrase(text), InstantOf(run, _from), InstantOf(run, _to));
        var left = run.Get(_limit) ?? 100;
        if (left < 1)
        {
            throw new UsageException("--limit is a whole number from 1.");
        }

        using var server = run.ConnectToServer();
        using var database = server is not null
            ? null
            : run.OpenTables(LogOptions.Postgres(run, _postgres)) ?? Database.OpenForReading(run.DataDirectory);
        using var table = new Table(run, "AT", "TO", "ID", "OUTCOME", "TEXT");
        Action<HitBody> print = run.Get(_json) ? run.PrintJson : hit => AddRow(table, hit);
        var hasFound = false;
        SearchBody? page = null;
        do
        {
            query = query with { Limit = Math.Min(left, SearchRoutes.MostHits) };
            page = server is null
                ? await ReadAsync(run, database!, query, page?.Next)
                : await AskAsync(server, text, query, page?.Next, run.Stopping);
            Array.ForEach(page.Hits, print);
            left -= page.Hits.Length;
            hasFound |= page.Hits.Length > 0;
        }
        while (left > 0 && page.Next is not null);

        table.Flush();
        if (page.Behind)
        {
            run.Warn("The index is still catching up with the log, so the newest hits may be missing.");
        }

        if (page.PrunedBefore is { } cut)
        {
            run.Note($"What was sent before {Wording.Instant(cut)} has been pruned, and was not searched.");
        }

        if (page.Next is not null || !hasFound)
        {
            run.Note(
                hasFound ? "There may be more. Narrow it with --from and --to, or raise --limit." : "No message had that text.");
        }

        return ExitCode.Done;
    }
}
