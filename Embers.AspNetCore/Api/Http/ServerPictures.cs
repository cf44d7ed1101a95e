using Embers.Actors;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The server's renderer. It is started by the first request for a picture, so a machine with no fonts serves everything else. It
/// draws on the CPU, one picture at a time, so no graphics driver can bring the server down and pictures cannot take every core.
/// </summary>
internal sealed class ServerPictures(RenderOptions options) : IDisposable
{
    /// <summary>The header that says why a picture may not have the packs that the player had.</summary>
    public const string DoubtHeader = "Embers-Doubt";

    private const int MaxSide = 4096;
    private const int MostWaiting = 32;

    private readonly SemaphoreSlim _turn = new(1);
    private readonly AssetPacks _packs = new(PackIndex.Empty);
    private PictureRenderer? _renderer;
    private int _waiting;

    /// <summary>Draws a screen as its viewer did, if that is known, but for what the request asks.</summary>
    public async Task<IResult> PngAsync(HttpRequest request, Screen screen, AsSeen then)
    {
        var seen = then.Viewer;
        var form = FormOf(request, seen);
        var viewer = PictureOperands.SettingsOf(seen, form);
        viewer = viewer with { Language = Query.Text(request, "language") ?? viewer.Language };
        try
        {
            if (Interlocked.Increment(ref _waiting) > MostWaiting)
            {
                return Problem.Of(
                    new Refused(RefusalReason.Overloaded, $"{MostWaiting} pictures are already waiting to be drawn."));
            }

            await _turn.WaitAsync(request.HttpContext.RequestAborted);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }

        try
        {
            _packs.Become(then.Version.Packs);
            _renderer ??= new PictureRenderer(options with { Assets = _packs }, Backend.Cpu);
            _renderer.Viewer = viewer;
            request.HttpContext.Response.Headers[DoubtHeader] = then.Doubt;
            return Results.Bytes(_renderer.Png(screen, screen.At, form), "image/png");
        }
        catch (EmbersException e)
        {
            return new Problem(StatusCodes.Status501NotImplemented, RefusalReason.Unavailable, e.Message);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose()
    {
        _renderer?.Dispose();
        _turn.Dispose();
    }

    private static PictureOptions FormOf(HttpRequest request, ViewerDetails? seen)
    {
        var (width, height) = Query.Text(request, "size") is { } size
            ? PictureOperands.Size("The parameter size", size, MaxSide)
            : PictureOperands.SizeOf(seen, MaxSide);
        return new()
        {
            Width = width,
            Height = height,
            Backdrop = PictureOperands.BackdropNamed("The parameter backdrop", Query.Text(request, "backdrop") ?? "slate"),
        };
    }
}
