namespace Embers.Host;

/// <summary>Holds each request to its route's <see cref="RouteAccess"/>. A new route is closed until someone opens it.</summary>
internal static class KeyCheck
{
    public static void UseKeyCheck(this WebApplication app)
    {
        var key = app.Services.GetRequiredService<ServerKey>();
        var tokens = app.Services.GetRequiredService<ViewerTokens>();
        var clock = app.Services.GetRequiredService<TimeProvider>();
        app.Use((http, next) =>
        {
            var allowed = AllowedBy(http);
            if (allowed == Callers.Anyone)
            {
                return next(http);
            }

            return BearerOf(http.Request) switch
            {
                null => Refuse(http, "The request has no key. Send the header Authorization: Bearer KEY."),
                var given when key.Matches(given) => next(http),
                var given when allowed.HasFlag(Callers.Viewer) && tokens.Read(given)?.ExpiresAt > clock.GetUtcNow() => next(http),
                var given when ViewerTokens.LooksLikeOne(given) =>
                    Refuse(http, "A viewer's token does not open this route. Send the key."),
                _ => Refuse(http, "The key is wrong. It is the server's EMBERS_KEY, or else the file embers.key in its data folder."),
            };
        });
    }

    private static Callers AllowedBy(HttpContext http) => http.GetEndpoint() switch
    {
        { } endpoint => RouteAccess.Of(endpoint.Metadata),
        null => http.Request.Path.StartsWithSegments("/v1") ? Callers.Read | Callers.Send : Callers.Anyone,
    };

    public static string? BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            ? header["Bearer ".Length..].Trim()
            : null;

    /// <summary>
    /// The cause is in the challenge too, since a WebSocket client cannot read the body. It must hold no quote.
    /// </summary>
    public static Task Refuse(HttpContext http, string cause, int status = StatusCodes.Status401Unauthorized)
    {
        http.Response.Headers.WWWAuthenticate = $"Bearer realm=\"embers\", error_description=\"{cause}\"";
        return new Problem(status, Actors.RefusalReason.Unauthorized, cause).ExecuteAsync(http);
    }
}
