using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Http.Features;

namespace Embers.AspNetCore;

/// <summary>
/// Notes when a socket's peer last sent anything. .NET's WebSocket keeps the answers to its pings to itself, so this listens on
/// the stream beneath it, and sends a ping of its own there when a sign of life is needed at once. It must be put in place before
/// the WebSocket middleware runs.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The WebSocket that is given the stream disposes it.")]
internal sealed class SignsOfLife(IHttpUpgradeFeature? upgrade, IHttpExtendedConnectFeature? connect)
    : IHttpUpgradeFeature, IHttpExtendedConnectFeature
{
    // A WebSocket ping frame with no payload, which every client answers by itself.
    private static readonly byte[] Ping = [0x89, 0x00];

    private long _lastHeard = Stopwatch.GetTimestamp();
    private TaskCompletionSource? _nextSign;
    private HeardStream? _stream;

    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref _lastHeard));

    bool IHttpUpgradeFeature.IsUpgradableRequest => upgrade?.IsUpgradableRequest == true;

    bool IHttpExtendedConnectFeature.IsExtendedConnect => connect?.IsExtendedConnect == true;

    string? IHttpExtendedConnectFeature.Protocol => connect?.Protocol;

    public static Task ListenAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path.StartsWithSegments(ViewerRoutes.Path))
        {
            var features = http.Features;
            var signs = new SignsOfLife(features.Get<IHttpUpgradeFeature>(), features.Get<IHttpExtendedConnectFeature>());
            features.Set(signs);
            features.Set<IHttpUpgradeFeature>(signs);
            features.Set<IHttpExtendedConnectFeature>(signs);

            // If the game's app has WebSocket middleware too, its feature holds the stream from before this one.
            features.Set<IHttpWebSocketFeature>(null);
        }

        return next(http);
    }

    /// <summary>Pings the peer, and says whether anything was heard from it in time.</summary>
    public async Task<bool> AnswersPingAsync(TimeSpan patience)
    {
        var sign = LazyInitializer.EnsureInitialized(ref _nextSign, () => new(TaskCreationOptions.RunContinuationsAsynchronously));
        var answered = Task.WhenAll(_stream!.WriteAsync(Ping).AsTask(), sign.Task);
        await answered.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return answered.IsCompletedSuccessfully;
    }

    async Task<Stream> IHttpUpgradeFeature.UpgradeAsync() => _stream = new HeardStream(await upgrade!.UpgradeAsync(), this);

    async ValueTask<Stream> IHttpExtendedConnectFeature.AcceptAsync() => _stream = new HeardStream(await connect!.AcceptAsync(), this);

    private sealed class HeardStream(Stream inner, SignsOfLife signs) : Stream
    {
        // The WebSocket writes a whole frame at a time, so a ping may go between any two of its writes.
        private readonly SemaphoreSlim _writeTurn = new(1);

        public override bool CanRead => true;

        public override bool CanWrite => true;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await inner.ReadAsync(buffer, cancellationToken);
            if (count > 0)
            {
                Volatile.Write(ref signs._lastHeard, Stopwatch.GetTimestamp());
                Interlocked.Exchange(ref signs._nextSign, null)?.SetResult();
            }

            return count;
        }

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await _writeTurn.WaitAsync(cancellationToken);
            try
            {
                await inner.WriteAsync(buffer, cancellationToken);
                await inner.FlushAsync(cancellationToken);
            }
            finally
            {
                _writeTurn.Release();
            }
        }

        // Each write has been flushed in its turn.
        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override void Flush() => inner.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
