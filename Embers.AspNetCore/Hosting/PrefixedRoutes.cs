namespace Embers.AspNetCore;

/// <summary>Hands the requests under a prefix from the game's routing to the server's.</summary>
internal static class PrefixedRoutes
{
    /// <summary>
    /// Claims only the paths that start as one of the server's does, so the game's files and fallback work under any prefix.
    /// Where both have a route, the game's wins.
    /// </summary>
    public static void Map(RouteGroupBuilder prefix, ServerApp server)
    {
        prefix.WithOrder(1).ExcludeFromDescription();
        prefix.Map("/", http => AnswerRootAsync(http, server));
        var firstWords = server.Routes().Select(route => route.RoutePattern.RawText!.TrimStart('/').Split('/')[0]);
        foreach (var word in firstWords.Where(word => word.Length > 0).Distinct())
        {
            prefix.Map($"/{word}/{{**embersRoute}}", http => AnswerAsync(http, server, ownSegments: 2));
        }
    }

    // The console's links are relative, so its address must end in a slash.
    private static Task AnswerRootAsync(HttpContext http, ServerApp server)
    {
        var path = (http.Request.PathBase + http.Request.Path).ToUriComponent();
        if (path is "" or [.., '/'])
        {
            return AnswerAsync(http, server, ownSegments: 0);
        }

        http.Response.Redirect($".{path[path.LastIndexOf('/')..]}/{http.Request.QueryString}");
        return Task.CompletedTask;
    }

    // The prefix is counted in segments, since a group of the game's routes may have put more before it, with parameters.
    private static async Task AnswerAsync(HttpContext http, ServerApp server, int ownSegments)
    {
        var request = http.Request;
        var (pathBase, path) = (request.PathBase, request.Path);
        var segments = ((RouteEndpoint)http.GetEndpoint()!).RoutePattern.PathSegments.Count - ownSegments;
        var prefix = string.Join('/', (path.Value ?? "").Split('/').Take(segments + 1));
        request.PathBase = pathBase + new PathString(prefix);
        request.Path = new PathString(path.Value?[prefix.Length..]);
        try
        {
            await server.AnswerAsync(http);
        }
        finally
        {
            request.PathBase = pathBase;
            request.Path = path;
        }
    }
}
