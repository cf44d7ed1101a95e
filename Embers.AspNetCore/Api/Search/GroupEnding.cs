using System.Security.Cryptography;
using System.Text;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Ends a group: closes all that it shows, and takes each member out. Membership is in each player's own log, so this is many
/// writes, and a repeat finishes an ending that was cut short. The group's past can still be replayed.
/// </summary>
internal sealed class GroupEnding(EmbersEngine engine, SearchIndex index, ReplayLog log)
{
    private const int MembersAtOnce = 200;

    public void Map(IEndpointRouteBuilder app) =>
        app.MapDelete("/v1/groups/{id}", (HttpRequest request, string id) => EndAsync(request, Query.Id("group name", id)))
            .WithTags("Groups")
            .Allows(Callers.Send)
            .Command("endGroup", "Closes everything that the group shows, and takes every member out of it.")
            .Query<string>(PathCheck.Confirm, "The name again. It is needed for a name that is a word of the routes.")
            .Produces(StatusCodes.Status204NoContent);

    private async Task<IResult> EndAsync(HttpRequest request, string group)
    {
        var audience = Audience.Group(group);
        if (audience == Audience.Everyone)
        {
            throw new EmbersException("Every player is in the group all, so it cannot be ended.");
        }

        // A repeat leaves alone those who have joined since the first.
        var stop = request.HttpContext.RequestAborted;
        var labels = CommandLabels.Of(request);
        var history = await (await log.LivesAsync(audience, stop)).HistoryAsync(audience);
        var firstTry = history.CloseAlls.LastOrDefault(closed => labels.Key is not null && closed.Key == labels.Key)?.At;
        await index.RequireCurrentAsync(stop);
        await SendAsync(labels.On(new CloseAllMessages(audience)));

        var leaving = labels with { Key = labels.Key is null ? null : KeyOfLeaving(group, labels.Key) };
        var after = "";
        while (await new AudienceLists(index.Database).MembersAsync(group, after, MembersAtOnce, stop) is [.., var last] members)
        {
            await Task.WhenAll(members
                .Where(member => firstTry is null || member.JoinedAt <= firstTry)
                .Select(member => SendAsync(leaving.On(new LeaveGroup(member.Player, group)))));
            after = last.Player;
        }

        return Results.NoContent();
    }

    // In a member's log the caller's own idempotency key may have been used for something else.
    private static string KeyOfLeaving(string group, string key) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{group}/{key}")), 0, 16);

    private async Task SendAsync(Command command) => (await engine.SendOnceAsync(command)).EnsureAccepted();
}
