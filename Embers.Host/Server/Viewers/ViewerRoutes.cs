using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>Hands out viewers' tokens, and lets their holders in.</summary>
internal sealed class ViewerRoutes(
    IEmbers embers, ViewerTokens tokens, ServerSettings settings, ScreenTransform transform, TimeProvider clock,
    IHostApplicationLifetime lifetime)
{
    public void Map(IEndpointRouteBuilder app)
    {
        app.MapPost("/v1/players/{id}/tokens", (HttpRequest request, string id) => MakeToken(request, id)).WithTags("Viewers")
            .Allows(Callers.Send)
            .Named("makeToken", "Makes a signed token that opens this player's screen and nothing else.")
            .Query<int>("seconds", "How long it lasts. The default is the setting embers.server.token-lifetime.");
        app.MapMethods("/v1/view", [HttpMethods.Get], (HttpRequest request) => ViewAsync(request.HttpContext)).WithTags("Viewers")
            .Named("view", "The viewer's WebSocket. It takes a token, as the bearer or in the query, and not the key.")
            .Query<string>("token", "The token, for a client that cannot set a header.")
            .Query<string>("player", "If given, a token for any other player is refused.")
            .Produces(StatusCodes.Status101SwitchingProtocols).AllowAnonymous();
    }

    private TokenReply MakeToken(HttpRequest request, string player)
    {
        var seconds = Query.Number(request, "seconds", 1, (long)ViewerTokens.LongestLifetime.TotalSeconds);
        var end = clock.GetUtcNow() + (seconds is { } given ? TimeSpan.FromSeconds(given) : settings.TokenLifetime);
        return new TokenReply(tokens.Make(Operands.Id("player id", player), end), Schedule.Instant(end).UtcDateTime);
    }

    private Task ViewAsync(HttpContext http)
    {
        var token = KeyCheck.BearerOf(http.Request) ?? Query.Text(http.Request, "token");
        return (token is null ? null : tokens.Read(token)) switch
        {
            null when token is null => KeyCheck.Refuse(http, "The request has no token. POST /v1/players/{id}/tokens makes one."),
            null => KeyCheck.Refuse(http, "This is not a viewer's token that this server signed."),
            var grant when grant.ExpiresAt <= clock.GetUtcNow() => KeyCheck.Refuse(http, "The token has expired."),
            var grant when grant.Player != (Query.Text(http.Request, "player") ?? grant.Player) =>
                KeyCheck.Refuse(http, "The token is for another player.", StatusCodes.Status403Forbidden),
            _ when !http.WebSockets.IsWebSocketRequest => throw new EmbersException("This route takes a WebSocket."),
            var grant => ServeAsync(http, grant),
        };
    }

    private async Task ServeAsync(HttpContext http, ViewerGrant grant)
    {
        var keepAlive = new WebSocketAcceptContext
        {
            KeepAliveInterval = settings.ViewerTimeout / 2,
            KeepAliveTimeout = settings.ViewerTimeout,
        };
        using var socket = await http.WebSockets.AcceptWebSocketAsync(keepAlive);
        using var viewer = new ViewerSocket(socket, grant, tokens, clock);
        await viewer.RunAsync(embers, transform, lifetime.ApplicationStopping);
    }
}
