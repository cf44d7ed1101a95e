using Akka.Configuration;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Lets the pages of the origins in <c>embers.server.allowed-origins</c> download fonts and packs. No other route is opened to
/// another origin. The viewer's socket needs no such leave: a browser never adds a token to a request by itself.
/// </summary>
internal sealed class AllowedOrigins(HashSet<string> origins)
{
    private const string Setting = "embers.server.allowed-origins";
    private const string Any = "*";

    public static AllowedOrigins From(Config settings)
    {
        var value = settings.HasPath(Setting) ? settings.GetValue(Setting) : null;
        IEnumerable<string> given = value switch
        {
            null => [],
            _ when value.IsString() => value.GetString().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
            _ when value.GetObject() is not null =>
                throw new EmbersException($"The setting {Setting} must be a list of origins."),
            _ => value.GetStringList(),
        };
        return new AllowedOrigins([.. given.Select(AsBrowsersWriteIt)]);
    }

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        if (!http.Request.Path.StartsWithSegments(AssetRoutes.Root))
        {
            return next(http);
        }

        var headers = http.Response.Headers;
        var origin = http.Request.Headers.Origin.ToString();
        headers.Vary = "Origin, Accept-Encoding";
        if (origin.Length == 0)
        {
            return next(http);
        }

        // Any page may read its own refusal. Otherwise a developer would see only that the request failed.
        headers.AccessControlAllowOrigin = Any;
        if (HttpMethods.IsOptions(http.Request.Method))
        {
            headers.AccessControlAllowHeaders = "Authorization";
            headers.AccessControlMaxAge = "7200";
            http.Response.StatusCode = StatusCodes.Status204NoContent;
            return Task.CompletedTask;
        }

        var isOwn = origin == $"{http.Request.Scheme}://{http.Request.Host}";
        if (isOwn || origins.Contains(origin) || origins.Contains(Any))
        {
            return next(http);
        }

        var cause = $"Pages of {origin} may not use this server. Add that origin to the setting {Setting}.";
        return Problem.Of(new Refused(RefusalReason.Forbidden, cause)).ExecuteAsync(http);
    }

    private static string AsBrowsersWriteIt(string origin)
    {
        // A page from a file, or in a sandboxed frame, has the origin "null".
        if (origin is Any or "null")
        {
            return origin;
        }

        if (!Uri.TryCreate(origin, UriKind.Absolute, out var url) || url is not { Host.Length: > 0, PathAndQuery: "/" })
        {
            throw new EmbersException(
                $"The setting {Setting} has '{origin}'. An origin is a scheme and a host, such as https://game.example.");
        }

        var host = url.HostNameType == UriHostNameType.Dns ? url.IdnHost : url.Host;
        return url.IsDefaultPort ? $"{url.Scheme}://{host}" : FormattableString.Invariant($"{url.Scheme}://{host}:{url.Port}");
    }
}
