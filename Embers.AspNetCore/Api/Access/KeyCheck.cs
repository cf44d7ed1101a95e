using System.Data.Common;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Holds each request to its route's <see cref="RouteAccess"/>. A new route is closed until someone opens it.</summary>
internal sealed class KeyCheck(RequestDelegate next, ServerKeys serverKeys, KeyRing namedKeys, TokenCheck tokens)
{
    private const string WrongKey =
        "The key is wrong, or revoked. Give one from 'embers key create', or the server's own: EMBERS_KEY or embers.key.";

    public static string? BearerOf(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        return header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) ? header["Bearer ".Length..].Trim() : null;
    }

    /// <summary>
    /// The cause is in the challenge too, since a WebSocket client cannot read the body. It must hold no quote.
    /// </summary>
    public static Task Refuse(HttpContext http, string cause, int status = StatusCodes.Status401Unauthorized)
    {
        http.Response.Headers.WWWAuthenticate = $"Bearer realm=\"embers\", error_description=\"{cause}\"";
        return new Problem(status, RefusalReason.Unauthorized, cause).ExecuteAsync(http);
    }

    public Task InvokeAsync(HttpContext http)
    {
        var allowed = AllowedBy(http);
        if (allowed == Callers.Anyone)
        {
            return next(http);
        }

        return BearerOf(http.Request) switch
        {
            null => Refuse(http, "The request has no key. Send the header Authorization: Bearer KEY."),
            var given when serverKeys.Match(given) => next(http),
            var given when ViewerTokens.LooksLikeOne(given) => AsViewerAsync(http, allowed, given),
            var given => WithNamedKeyAsync(http, allowed, given),
        };
    }

    private static Callers AllowedBy(HttpContext http)
    {
        // Routing's own answers, 404 and 405, have no route to declare anything. Any key may hear them.
        const Callers AnyKey = Callers.Read | Callers.Send;
        return http.GetEndpoint() switch
        {
            RouteEndpoint route => RouteAccess.Of(route.Metadata),
            null when !http.Request.Path.StartsWithSegments("/v1") => Callers.Anyone,
            _ => AnyKey,
        };
    }

    private static bool Admits(Callers allowed, KeyScope scope) => scope switch
    {
        KeyScope.Read => allowed.HasFlag(Callers.Read),
        KeyScope.Send => allowed.HasFlag(Callers.Send),
        _ => scope == KeyScope.Admin,
    };

    private async Task AsViewerAsync(HttpContext http, Callers allowed, string token)
    {
        if (!allowed.HasFlag(Callers.Viewer))
        {
            await Refuse(http, "A viewer's token does not open this route. Send the key.");
            return;
        }

        var (grant, cause) = await tokens.CheckAsync(token, http.RequestAborted);
        http.Features.Set(grant);
        await (grant is null ? Refuse(http, cause) : next(http));
    }

    private async Task WithNamedKeyAsync(HttpContext http, Callers allowed, string secret)
    {
        if (await namedKeys.FindAsync(secret, http.RequestAborted) is not { } key)
        {
            await Refuse(http, WrongKey);
            return;
        }

        if (!Admits(allowed, key.Scope))
        {
            var needed = Enum.GetValues<KeyScope>().Where(scope => Admits(allowed, scope)).Select(NamedKeys.NameOf);
            var cause = $"The API key '{key.Name}' has the scope {NamedKeys.NameOf(key.Scope)}, "
                + $"and this route needs {string.Join(" or ", needed)}.";
            await Problem.Of(new Refused(RefusalReason.Forbidden, cause)).ExecuteAsync(http);
            return;
        }

        http.Features.Set(key);
        var answering = next(http);
        if (HttpMethods.IsGet(http.Request.Method))
        {
            await AbortIfRevokedAsync(http, answering, secret);
        }

        await answering;
    }

    /// <summary>A stream of events or a long poll must not outlast its key.</summary>
    private async Task AbortIfRevokedAsync(HttpContext http, Task answering, string secret)
    {
        while (true)
        {
            await answering.WaitAsync(KeyRing.TrustedFor).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (answering.IsCompleted)
            {
                return;
            }

            if (await IsRevokedAsync(secret))
            {
                http.Abort();
                return;
            }
        }
    }

    private async Task<bool> IsRevokedAsync(string secret)
    {
        try
        {
            return await namedKeys.FindAsync(secret, CancellationToken.None) is null;
        }
        catch (Exception e) when (e is DbException or EmbersException or TimeoutException)
        {
            // The request reads the same database, so it gives nothing away meanwhile, and says itself what is wrong.
            return false;
        }
    }
}
