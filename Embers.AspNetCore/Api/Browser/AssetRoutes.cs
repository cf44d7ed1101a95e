using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// What a browser draws with. Besides its socket, a viewer's token opens no more. Text is asked for by POST, so that no proxy
/// logs what a player reads.
/// </summary>
internal sealed class AssetRoutes(ServedAssets assets, SeenReplay replay, IEmbers embers, TimeProvider clock)
{
    public const string Root = "/v1/assets";

    private const int MostBodyBytes = 512 * 1024;
    private const int MostKeys = 1024;
    private const int MostBlocks = 512;
    private const int LongestLanguage = 64;
    private const string WhichPacks = "With an API key: a version of the packs that the event log keeps. The default is today's.";
    private const string Binary = "application/octet-stream";

    /// <summary>Shorter than the time after which proxies give up on a request.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    /// <summary>Cutting a font takes milliseconds of a core, and commands must not wait for viewers.</summary>
    private static readonly SemaphoreSlim Cutting = new(Math.Max(1, Environment.ProcessorCount / 2));

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup(Root).WithTags("Viewers").Allows(Callers.Read | Callers.Viewer);
        routes.MapGet("", (HttpRequest request) => ListAsync(request))
            .Named("assets", "The fonts and pack files that the server draws with. It takes a viewer's token.")
            .Query<string>("packs", WhichPacks)
            .Query<string>("after", "A listing's version. The answer waits up to 25 seconds for the packs to change from it.")
            .Produces<AssetListing>();
        routes.MapGet("/files/{file}", (HttpRequest request, string file) =>
                EditionOf(request).Files.GetValueOrDefault(file)?.Serve(request) ?? NoSuch("file"))
            .Named("assetFile", "A pack's file by its id, unless it is a font.")
            .Query<string>("packs", WhichPacks)
            .Produces<Stream>(contentType: Binary);
        routes.MapPost("/coverage", (HttpRequest request) => CoverageAsync(request))
            .Named("fontCoverage", "Which installed fonts have the characters of some blocks. Block N starts at N × 256.")
            .Query<string>("packs", WhichPacks)
            .Body<CoverageRequest>()
            .Produces<CoverageBody>();
        routes.MapGet("/fonts/{file}", (HttpRequest request, string file) =>
                EditionOf(request).Fonts.GetValueOrDefault(file)?.Description.Serve(request) ?? NoSuch("font"))
            .Named("fontFaces", "The faces of a font file, and the characters of each.")
            .Query<string>("packs", WhichPacks)
            .Produces<FontDescription>();
        routes.MapPost("/fonts/{file}", (HttpRequest request, string file) => GlyphsAsync(request, file))
            .Named("fontGlyphs", "Part of a font: a count in 4 bytes, each glyph's original id in 2, and an OpenType file.")
            .Query<string>("packs", WhichPacks)
            .Body<GlyphsRequest>()
            .Produces<Stream>(contentType: Binary);
        routes.MapPost("/lines", (HttpRequest request) => LinesAsync(request))
            .Named("lines", "Translations. A viewer's token gets only those of the messages on its player's screen.")
            .Query<string>("packs", WhichPacks)
            .Body<LinesRequest>()
            .Produces<LinesBody>();
    }

    private static Problem NoSuch(string what) => Problem.Of(new Refused(RefusalReason.NotFound, $"There is no such {what}."));

    private static T[] AtMost<T>(T[]? list, int most, string field) => list?.Length <= most
        ? list
        : throw new EmbersException($"The field {field} must be a list of at most {most}.");

    private ServedEdition EditionOf(HttpRequest request)
    {
        if (Query.Text(request, "packs") is not { } version)
        {
            return assets.Current;
        }

        if (request.HttpContext.Features.Get<ViewerGrant>() is not null)
        {
            throw new EmbersException("The parameter packs takes an API key. A viewer's token gets only the packs of today.");
        }

        return assets.Of(replay.Versions.Find(version)
            ?? throw new RefusedException(new Refused(RefusalReason.NotFound, "The event log has no such version of the packs.")));
    }

    private Task<IResult> ListAsync(HttpRequest request) => LongRequests.RunAsync(request.HttpContext, async stop =>
    {
        if (Query.Text(request, "after") is { } version)
        {
            var change = assets.ChangeFrom(version).WaitAsync(LongestWait, clock, stop);
            await change.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
        }

        return EditionOf(request).Listing.Serve(request);
    });

    private async Task<IResult> CoverageAsync(HttpRequest request)
    {
        var body = await RequestBody.ReadJsonAsync<CoverageRequest>(request, MostBodyBytes, """{"blocks":[0]}""");
        var blocks = AtMost(body.Blocks, MostBlocks, "blocks");
        return await InTurnAsync(request, () => ServedFile.Json(() => assets.Coverage(blocks)));
    }

    private async Task<IResult> GlyphsAsync(HttpRequest request, string file)
    {
        var body = await RequestBody.ReadJsonAsync<GlyphsRequest>(request, MostBodyBytes, """{"face":0,"characters":[65]}""");
        var characters = AtMost(body.Characters, ServedFont.MostCharacters, "characters");
        if (characters.Any(character => character is < 0 or > 0x10FFFF))
        {
            throw new EmbersException("The field characters holds code points, from 0 to 1114111.");
        }

        return await InTurnAsync(request, () => EditionOf(request).Fonts.GetValueOrDefault(file)?.Piece(body.Face, characters));
    }

    private static async Task<IResult> InTurnAsync(HttpRequest request, Func<ServedFile?> find)
    {
        await Cutting.WaitAsync(request.HttpContext.RequestAborted);
        try
        {
            return find()?.Serve(request) ?? NoSuch("font");
        }
        finally
        {
            Cutting.Release();
        }
    }

    private async Task<IResult> LinesAsync(HttpRequest request)
    {
        var body = await RequestBody.ReadJsonAsync<LinesRequest>(request, MostBodyBytes, """{"language":"de","keys":["hi"]}""");
        var keys = AtMost(body.Keys, MostKeys, "keys").OfType<string>();
        if (body.Language is not { Length: <= LongestLanguage } language)
        {
            throw new EmbersException("The field language must be a locale, such as de-DE.");
        }

        var http = request.HttpContext;
        var edition = EditionOf(request);
        var lines = http.Features.Get<ViewerGrant>() is { } viewer
            ? edition.Lines.OnScreen(await embers.GetScreenAsync(viewer.Player, null, http.RequestAborted), keys, language)
            : edition.Lines.Of(keys, language);
        return ServedFile.Json(() => lines).Serve(request);
    }
}
