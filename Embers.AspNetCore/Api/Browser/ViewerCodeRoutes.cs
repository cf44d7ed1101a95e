using Embers.Actors;
using Microsoft.Net.Http.Headers;

namespace Embers.AspNetCore;

/// <summary>The browser viewer's own files. They hold no data, so they need no key, and any page may load them.</summary>
internal sealed class ViewerCodeRoutes(ViewerFolder folder)
{
    private const string PagePolicy =
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly (string Name, string Ending)[] Encodings = [("br", ".br"), ("gzip", ".gz")];

    private static readonly Dictionary<string, string> Types = new()
    {
        [".js"] = "text/javascript; charset=utf-8",
        [".wasm"] = "application/wasm",
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".txt"] = "text/plain; charset=utf-8",
    };

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").Allows(Callers.Anyone).ExcludeFromDescription();
        routes.MapGet("/embers.js", (HttpRequest request) => Serve(request, ViewerFolder.Script));
        routes.MapGet("/view", (HttpRequest request) => Serve(request, "page.html"));
        routes.MapGet("/viewer/{file}", Serve);
    }

    private static bool IsPlainName(string file) =>
        file.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_');

    private IResult Serve(HttpRequest request, string file)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.AccessControlAllowOrigin = "*";
        if (!folder.IsBuilt)
        {
            return new Problem(StatusCodes.Status501NotImplemented, RefusalReason.Unavailable, ViewerFolder.NotBuilt);
        }

        var path = folder.PathOf(file);
        if (!IsPlainName(file) || !Types.TryGetValue(Path.GetExtension(file), out var type) || !File.Exists(path))
        {
            return Results.NotFound();
        }

        var (encoding, ending) = Array.Find(Encodings, each => request.Takes(each.Name) && File.Exists(path + each.Ending));
        var sent = new FileInfo(path + ending);
        headers.ContentEncoding = encoding;
        headers.Vary = HeaderNames.AcceptEncoding;
        headers.CacheControl = "no-cache";
        headers.ContentSecurityPolicy = PagePolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Cross-Origin-Resource-Policy"] = "cross-origin";
        var version = new EntityTagHeaderValue($"\"{sent.LastWriteTimeUtc.Ticks:x}-{sent.Length:x}\"");
        return Results.File(sent.FullName, type, entityTag: version);
    }
}
