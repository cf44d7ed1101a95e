using System.Net;
using System.Text;
using System.Text.Unicode;
using Embers.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Embers.AspNetCore;

/// <summary>
/// Refuses a path that routing would take for another. Left alone, closing the message <c>.</c> or the one with an empty id would
/// close them all, and <c>a%2Fb</c> would reach the player <c>a%252Fb</c>.
/// </summary>
internal static class PathCheck
{
    /// <summary>The parameter that repeats the id of a player or group that is to be deleted.</summary>
    public const string Confirm = "confirm";

    public static void UsePathCheck(this IApplicationBuilder app)
    {
        var words = new Lazy<HashSet<string>>(() => WordsAfterAnId(app.ApplicationServices));
        app.Use((http, next) =>
        {
            if (!http.Request.Path.StartsWithSegments("/v1"))
            {
                return next(http);
            }

            var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
            var problem = ProblemWith(target, http.Request.Method) ?? ProblemWithDeletion(http.Request, words);
            return problem is null ? next(http) : throw new EmbersException(problem);
        });
    }

    private static HashSet<string> WordsAfterAnId(IServiceProvider services) => services
        .GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
        .Select(endpoint => endpoint.RoutePattern.RawText?.Split('/') is ["", "v1", _, "{id}", var word, ..] ? word : "")
        .ToHashSet(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A proxy that merges slashes turns <c>/v1/players//messages</c>, with its empty id, into the path that erases a player.
    /// </summary>
    private static string? ProblemWithDeletion(HttpRequest request, Lazy<HashSet<string>> words)
    {
        if (!HttpMethods.IsDelete(request.Method) || request.Path.Value!.Split('/') is not [_, _, var kind, var id]
            || kind.ToUpperInvariant() is not ("PLAYERS" or "GROUPS"))
        {
            return null;
        }

        return words.Value.Contains(id) && Query.Text(request, Confirm) != id
            ? $"The path looks like /v1/{kind}//{id}, with an empty id. To delete '{id}' itself, add ?{Confirm}={id}."
            : null;
    }

    private static string? ProblemWith(ReadOnlySpan<char> target, string method)
    {
        var path = target.IndexOf('?') is >= 0 and var query ? target[..query] : target;
        if (path is [.., '/'] && HttpMethods.IsDelete(method))
        {
            return "The path ends in '/', as if an id were empty.";
        }

        foreach (var range in path.Split('/'))
        {
            if (path[range] is var part && (part.Contains('%') || part is ['.', ..]) && ProblemWithId(part) is { } problem)
            {
                return problem;
            }
        }

        return null;
    }

    private static string? ProblemWithId(ReadOnlySpan<char> escaped)
    {
        var raw = Encoding.UTF8.GetBytes(escaped.ToString());
        var decoded = WebUtility.UrlDecodeToBytes(raw, 0, raw.Length);
        return Utf8.IsValid(decoded) ? Ids.Problem("id", Encoding.UTF8.GetString(decoded)) : "An id in the path is not UTF-8.";
    }
}
