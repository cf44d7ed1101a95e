using System.Net;
using System.Text;
using System.Text.Unicode;
using Embers.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Embers.Host;

/// <summary>
/// Refuses a path that routing would take for another. Left alone, closing the message <c>.</c> or the one with an empty id would
/// close them all, and <c>a%2Fb</c> would reach the player <c>a%252Fb</c>.
/// </summary>
internal static class PathCheck
{
    public static void UsePathCheck(this WebApplication app) => app.Use((http, next) =>
        http.Request.Path.StartsWithSegments("/v1")
        && ProblemWith(http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget, http.Request.Method) is { } problem
            ? throw new EmbersException(problem)
            : next(http));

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
