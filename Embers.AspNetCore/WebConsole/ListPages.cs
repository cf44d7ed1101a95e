using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What the console's lists of players and groups, and a group's page, ask.</summary>
internal sealed class ListPages(SearchIndex index, ReplayLog log, TimeProvider clock)
{
    private const int MostListed = 50;
    private const int MostWitnesses = 1000;

    // A list that is a little behind is better than none.
    private static readonly TimeSpan WaitForIndex = TimeSpan.FromSeconds(3);

    private readonly AudienceLists _lists = new(index.Database);

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/players", (HttpRequest request) => ListAsync(request, groups: false));
        api.MapGet("/groups", (HttpRequest request) => ListAsync(request, groups: true));
        api.MapGet("/erasures", async (CancellationToken stop) => new { mark = await ErasureMarkAsync(stop) });
        api.MapGet("/seen-by", (HttpRequest request) => SeenByAsync(request));
    }

    private async Task<object> ListAsync(HttpRequest request, bool groups)
    {
        var stop = request.HttpContext.RequestAborted;
        var search = Query.Text(request, "search") ?? "";
        var isCurrent = await index.CatchUpAsync(WaitForIndex, stop);
        var found = await _lists.NewestAsync(groups, search, after: null, MostListed + 1, stop);
        if (search.Length > 0 && await _lists.FindAsync(AudienceOf(search), stop) is { } exact)
        {
            found.Remove(exact);
            found.Insert(0, exact);
        }

        List<object> rows = [];
        foreach (var (id, lastAt, _) in found.Take(MostListed))
        {
            var state = await StateAsync(AudienceOf(id), stop);
            rows.Add(new { id, lastAt = lastAt.Ms(), events = state?.Sequence, inSession = state?.InSession });
        }

        var typed = rows.Count == 0 || found[0].Id != search ? await UnlistedAsync(AudienceOf(search), stop) : null;
        var prunedBefore = (await log.Source.ExtentAsync(stop)).From;
        return new { rows, typed, more = found.Count > MostListed, behind = !isCurrent, prunedBefore = prunedBefore.Ms() };

        Audience AudienceOf(string id) => groups ? Audience.Group(id) : Audience.Player(id);
    }

    /// <summary>What is known of an id that was typed and is not listed, or null if it is no id.</summary>
    private async Task<object?> UnlistedAsync(Audience audience, CancellationToken stop)
    {
        if (Ids.Problem("id", audience.Id) is not null)
        {
            return null;
        }

        var state = await StateAsync(audience, stop);
        var history = state is null ? null : await (await log.LivesAsync(audience, stop)).HistoryAsync(audience);
        return new { audience.Id, erasedAt = history?.ErasedAt?.Ms(), hasLog = state?.Sequence != 0 };
    }

    /// <summary>A number that changes with each erase, in any process.</summary>
    private async Task<long> ErasureMarkAsync(CancellationToken stop)
    {
        await using var connection = await index.Database.ConnectAsync(stop);
        return await connection.ScalarAsync($"SELECT {Meta.Number(SearchTables.Erasures)}") as long? ?? 0;
    }

    private async Task<EntityState?> StateAsync(Audience audience, CancellationToken stop)
    {
        try
        {
            return await log.Source.WrittenStateAsync(new EntityId(audience), DateTimeOffset.MaxValue, stop);
        }
        catch (DamagedLogException)
        {
            // The player's own page says what is wrong.
            return null;
        }
    }

    private async Task<Witnesses> SeenByAsync(HttpRequest request)
    {
        var stop = request.HttpContext.RequestAborted;
        var group = Audience.Group(Query.Text(request, "group") ?? "");
        var lives = await log.LivesAsync(group, stop);
        var only = new EntityId(group, Query.Text(request, "channel"));
        var sentAt = LogRoutes.Instant(request, "sentAt") ?? clock.GetUtcNow();
        await index.CatchUpAsync(WaitForIndex, stop);
        return await lives.LatestAsync(group, Query.Text(request, "id") ?? "", sentAt, only) is { } followed
            ? await new LogSearch(index.Database, log).WitnessesAsync(lives, followed.Life, "", MostWitnesses, stop)
            : new Witnesses([], false);
    }
}
