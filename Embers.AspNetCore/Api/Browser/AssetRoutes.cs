using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>The fonts and pack files that a browser draws with. Besides its socket, a viewer's token opens no more.</summary>
internal sealed class AssetRoutes(ServedAssets assets)
{
    public const string Root = "/v1/assets";

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup(Root).WithTags("Viewers").Allows(Callers.Read | Callers.Viewer);
        routes.MapGet("", (HttpRequest request) => assets.Listing.Serve(request))
            .Named("assets", "The fonts and pack files that the server draws with. It takes a viewer's token.")
            .Produces<AssetListing>();
        routes.MapGet("/files/{file}", (HttpRequest request, string file) => assets.Find(file)?.Serve(request) ?? NoSuch("file"))
            .Named("assetFile", "One of those files, by its id.")
            .Produces<Stream>(contentType: "application/octet-stream");
        routes.MapGet("/coverage/{block}", (HttpRequest request, int block) =>
                assets.Coverage(block)?.Serve(request) ?? NoSuch("block"))
            .Named("fontCoverage", "Which installed fonts have the 256 characters from block × 256 on.")
            .Produces<CoverageBlock>();
    }

    private static Problem NoSuch(string what) => Problem.Of(new Refused(RefusalReason.NotFound, $"There is no such {what}."));
}
