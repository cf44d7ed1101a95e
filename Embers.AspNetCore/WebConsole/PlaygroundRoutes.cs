using Embers.Actors;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What the playground asks: which effects there are, what is wrong with some markup, and how it looks.</summary>
internal sealed class PlaygroundRoutes(
    EmbersEngine engine,
    MarkupOptions markup,
    SeenReplay replay,
    ScreenTransform transform,
    ServerPictures pictures)
{
    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/effects", () => new object[]
            {
                new { title = "Effects", tags = markup.Effects.All },
                new
                {
                    title = "Presets",
                    tags = markup
                        .Presets.Values.OrderBy(preset => preset.Name, StringComparer.Ordinal)
                        .Select(preset => new
                        {
                            preset.Name,
                            aliases = Array.Empty<string>(),
                            summary = preset.Effects.IsEmpty
                                ? "A style."
                                : string.Join(", ", preset.Effects.Select(effect => effect.Split(' ')[0])),
                            parameters = Array.Empty<string>(),
                        }),
                },
            });
        api.MapGet("/languages", () => (markup.Assets?.Index.Files ?? [])
            .Where(file => file.Kind == AssetKind.Language)
            .Select(file => Path.GetFileNameWithoutExtension(file.Path))
            .Append(ViewerSettings.DefaultLanguage)
            .Distinct()
            .Order(StringComparer.Ordinal));
        api.MapPost("/check", async (HttpRequest request) =>
        {
            var message = await ReadAsync(request);
            return new { warnings = MessageCheck.Of(message, markup.Effects), durationTicks = message.Duration?.Ticks };
        });
        api.MapPost("/preview", async (HttpRequest request) =>
        {
            var message = await ReadAsync(request);
            var start = DateTimeOffset.UnixEpoch;
            var at = start.AddMilliseconds(Query.Number(request, "elapsed", 0, int.MaxValue) ?? 0);
            var shown = new ScreenMessage(
                "preview", message, start, message.Duration?.Milliseconds is { } length ? start.AddMilliseconds(length) : null);
            var screen = transform(new Screen("preview", at, [shown]));
            return Query.Flag(request, "packets")
                ? Results.Bytes(PacketCodec.WriteScreen(screen), PacketCodec.MediaType)
                : await pictures.PngAsync(request, screen, new AsSeen(null, replay.Versions.Today));
        });
    }

    private async Task<Message> ReadAsync(HttpRequest request)
    {
        var limits = engine.Node.Settings.Limits;
        var message = await RequestBody.ReadMessageAsync(request, limits.RequestBytes, markup);
        return Validation.Check(new OpenMessage(Audience.Everyone, message), limits) is { } refusal
            ? throw new RefusedException(refusal)
            : message;
    }
}
