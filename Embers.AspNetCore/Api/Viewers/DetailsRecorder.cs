using System.Security.Cryptography;
using System.Threading.Channels;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Puts one viewer's details into the log: only the newest, and at most twice a second, however often it sends them.</summary>
internal sealed class DetailsRecorder(EmbersEngine engine, string player)
{
    private static readonly TimeSpan Between = TimeSpan.FromMilliseconds(500);

    private readonly int _connection = RandomNumberGenerator.GetInt32(1, int.MaxValue);
    private readonly Channel<ViewerDetails> _newest =
        Channel.CreateBounded<ViewerDetails>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <summary>The details that a viewer with no packet for them gives in its query, or null.</summary>
    public static ViewerDetails? InQuery(HttpRequest request)
    {
        var language = Query.Text(request, "language");
        var size = Query.Text(request, "size");
        if (language is null && size is null)
        {
            return null;
        }

        var (width, height) = PictureOperands.Size("The parameter size", size ?? "1280x720", Render.PictureOptions.MaxSide);
        return new ViewerDetails(width, height, language is null ? new() : new() { Language = language });
    }

    public void Add(ViewerDetails details) => _newest.Writer.TryWrite(details with { Connection = _connection });

    public void Complete() => _newest.Writer.TryComplete();

    /// <summary>Call it once the viewer has had a screen, so that its session has started.</summary>
    public async Task RunAsync()
    {
        await foreach (var details in _newest.Reader.ReadAllAsync())
        {
            var reply = await engine.Node.AskAsync(new DescribeViewer(Audience.Player(player), DetailsCodec.ToBytes(details)));
            if (reply is Refused && _newest.Reader.Count == 0)
            {
                Add(details);
            }

            await Task.Delay(Between, engine.Node.Timers);
        }
    }
}
