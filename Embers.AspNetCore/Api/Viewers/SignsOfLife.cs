using System.Diagnostics;
using Microsoft.AspNetCore.Http.Features;

namespace Embers.AspNetCore;

/// <summary>
/// Notes when a socket's peer last sent anything. .NET's WebSocket keeps the answers to its pings to itself, so this listens on
/// the stream beneath it. It must be put in place before the WebSocket middleware runs.
/// </summary>
internal sealed class SignsOfLife(IHttpUpgradeFeature? upgrade, IHttpExtendedConnectFeature? connect)
    : IHttpUpgradeFeature, IHttpExtendedConnectFeature
{
    private long _lastHeard = Stopwatch.GetTimestamp();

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

    async Task<Stream> IHttpUpgradeFeature.UpgradeAsync() => new HeardStream(await upgrade!.UpgradeAsync(), this);

    async ValueTask<Stream> IHttpExtendedConnectFeature.AcceptAsync() => new HeardStream(await connect!.AcceptAsync(), this);

    private sealed class HeardStream(Stream inner, SignsOfLife signs) : Stream
    {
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
            }

            return count;
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            inner.WriteAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => inner.FlushAsync(cancellationToken);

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
