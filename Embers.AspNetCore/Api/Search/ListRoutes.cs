using System.Globalization;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Lists players, groups and who is in which.</summary>
internal sealed class ListRoutes(SearchIndex index, ReplayLog log)
{
    private const string Holding = "Only those whose id holds this.";

    private readonly AudienceLists _lists = new(index.Database);

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1").WithTags("Reads").Allows(Callers.Read);
        routes.MapGet("/players", (HttpRequest request) => PlayersAsync(request))
            .Named("players", "The players who have a log, with the most recently active first.")
            .Query<string>("text", Holding)
            .Paged();
        routes.MapGet("/groups", (HttpRequest request) => GroupsAsync(request))
            .Named("groups", "The groups that have been joined or sent to, with the most recently active first.")
            .Query<string>("text", Holding)
            .Paged();
        routes.MapGet("/players/{id}/groups", (HttpRequest request, string id) => GroupsOfAsync(request, id))
            .Named("groupsOfPlayer", "The groups that the player is in, apart from all.")
            .Paged();
        routes.MapGet("/groups/{id}/members", (HttpRequest request, string id) => MembersAsync(request, id))
            .Named("members", "The group's members, in the order of their ids.")
            .Paged();
    }

    private static (List<string> Ids, string? Next) PageOf(IEnumerable<string> ids, int limit)
    {
        var some = ids.Take(limit + 1).ToList();
        return some.Count > limit ? (some[..limit], Paging.Encode(some[limit - 1])) : (some, null);
    }

    private static ActiveAudience? PlaceIn(HttpRequest request) => Paging.AfterId(request).Split('/') switch
    {
        [""] => null,
        [var number, var id] when long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var position) =>
            new ActiveAudience(id, default, position),
        _ => throw Paging.NotAPlace(),
    };

    private async Task<PlayersBody> PlayersAsync(HttpRequest request)
    {
        var (players, next) = await NewestAsync(request, groups: false);
        return new PlayersBody(players, next);
    }

    private async Task<GroupsBody> GroupsAsync(HttpRequest request)
    {
        var (groups, next) = await NewestAsync(request, groups: true);
        return new GroupsBody(groups, next);
    }

    private async Task<(ActiveBody[] Found, string? Next)> NewestAsync(HttpRequest request, bool groups)
    {
        var stop = request.HttpContext.RequestAborted;
        var limit = Paging.Limit(request);
        var after = PlaceIn(request);
        await index.RequireCurrentAsync(stop);
        var found = await _lists.NewestAsync(groups, Query.Text(request, "text") ?? "", after, limit + 1, stop);
        var last = found.Count > limit ? found[limit - 1] : null;
        return (
            [.. found.Take(limit).Select(each => new ActiveBody(each.Id, each.LastAt.UtcDateTime))],
            last is null ? null : Paging.Encode(FormattableString.Invariant($"{last.Position}/{last.Id}")));
    }

    private async Task<GroupsOfPlayerBody> GroupsOfAsync(HttpRequest request, string id)
    {
        var player = new EntityId(Audience.Player(Query.Id("player id", id)));
        var after = Paging.AfterId(request);
        var state = await log.Source.WrittenStateAsync(player, DateTimeOffset.MaxValue, request.HttpContext.RequestAborted);
        var (groups, next) = PageOf(state.Groups.Where(group => string.CompareOrdinal(group, after) > 0), Paging.Limit(request));
        return new GroupsOfPlayerBody(groups, next);
    }

    private async Task<MembersBody> MembersAsync(HttpRequest request, string id)
    {
        var stop = request.HttpContext.RequestAborted;
        var limit = Paging.Limit(request);
        await index.RequireCurrentAsync(stop);
        var found = await _lists.MembersAsync(Query.Id("group name", id), Paging.AfterId(request), limit + 1, stop);
        var (members, next) = PageOf(found.Select(member => member.Player), limit);
        return new MembersBody(members, next);
    }
}

/// <summary>A player or a group, and when it was last sent text, joined or left, or had a viewer come or go.</summary>
internal sealed record ActiveBody(string Id, DateTime LastAt);

/// <summary>A page of players. Next is null after the last.</summary>
internal sealed record PlayersBody(ActiveBody[] Players, string? Next);

/// <summary>A page of groups. Next is null after the last.</summary>
internal sealed record GroupsBody(ActiveBody[] Groups, string? Next);

/// <summary>A page of a player's groups. Next is null after the last.</summary>
internal sealed record GroupsOfPlayerBody(List<string> Groups, string? Next);

/// <summary>A page of a group's members. Next is null after the last.</summary>
internal sealed record MembersBody(List<string> Members, string? Next);
