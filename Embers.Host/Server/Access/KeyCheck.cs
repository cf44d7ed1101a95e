using Microsoft.AspNetCore.Authorization;

namespace Embers.Host;

/// <summary>
/// Every route needs the key, unless it is marked <c>AllowAnonymous</c>. So a new route is closed until someone opens it.
/// </summary>
internal static class KeyCheck
{
    public static void UseKeyCheck(this WebApplication app)
    {
        var key = app.Services.GetRequiredService<ServerKey>();
        app.Use(
            (http, next) =>
            {
                var endpoint = http.GetEndpoint();
                var isOpen = endpoint is null
                    ? !http.Request.Path.StartsWithSegments("/v1")
                    : endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null;
                return isOpen
                    ? next(http)
                    : BearerOf(http.Request) switch
                    {
                        null => Refuse(http, "The request has no key. Send the header Authorization: Bearer KEY."),
                        var given when key.Matches(given) => next(http),
                        var given when ViewerTokens.LooksLikeOne(given) => Refuse(
                            http,
                            "A viewer's token opens /v1/view alone. Send the key."),
                        _ => Refuse(
                            http,
                            "The key is wrong. It is the server's EMBERS_KEY, or else the file embers.key in its data folder."),
                    };
            });
    }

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
