namespace Embers.AspNetCore;

/// <summary>Makes and ends viewers' tokens.</summary>
internal sealed class TokenRoutes(TokenMaker tokens, ViewerSeats seats)
{
    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/players/{id}/tokens").WithTags("Viewers").Allows(Callers.Send);
        routes.MapPost("", (HttpRequest request, string id) => MakeAsync(request, Query.Id("player id", id)))
            .Named("makeToken", "Makes a signed token that opens this player's screen and nothing else.")
            .Query<int>("seconds", "How long it lasts. The default is the setting embers.server.token-lifetime.");
        routes.MapDelete("", (string id) => EndAsync(Query.Id("player id", id)))
            .Named("endTokens", "Ends every token that the player has been given, and closes their sockets, on every node.")
            .Produces(StatusCodes.Status204NoContent);
    }

    private async Task<TokenReply> MakeAsync(HttpRequest request, string player)
    {
        var seconds = Query.Number(request, "seconds", 1, (long)ViewerTokens.LongestLifetime.TotalSeconds);
        var lifetime = seconds is { } given ? TimeSpan.FromSeconds(given) : (TimeSpan?)null;
        var token = await tokens.CreateViewerTokenAsync(player, lifetime, request.HttpContext.RequestAborted);
        return new TokenReply(token.Token, token.ExpiresAt.UtcDateTime);
    }

    private async Task<IResult> EndAsync(string player)
    {
        await seats.EndTokensAsync(player);
        return Results.NoContent();
    }
}
