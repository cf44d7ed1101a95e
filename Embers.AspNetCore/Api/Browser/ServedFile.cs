using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Net.Http.Headers;

namespace Embers.AspNetCore;

/// <summary>
/// Bytes that a browser keeps, and asks about at each visit by their hash, which is the same on every node. However many viewers
/// ask at once, they are read and compressed once, and the collector may take them back when no one is downloading.
/// </summary>
internal sealed class ServedFile(Func<byte[]> read, string mediaType = "application/octet-stream")
{
    /// <summary>Above this many bytes, compressing well takes longer than it saves.</summary>
    private const int Small = 1 << 20;

    private static readonly JsonSerializerOptions Compact =
        new(JsonSerializerOptions.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Lock _gate = new();
    private WeakReference<byte[]>? _compressed;
    private EntityTagHeaderValue? _hash;

    public static ServedFile Json<T>(Func<T> make) =>
        new(() => JsonSerializer.SerializeToUtf8Bytes(make(), Compact), "application/json");

    /// <summary>Its bytes in gzip.</summary>
    public byte[] Compressed => Load().Compressed;

    public IResult Serve(HttpRequest request)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.CacheControl = "private, no-cache";
        headers.XContentTypeOptions = "nosniff";
        var heldByBrowser = request.GetTypedHeaders().IfNoneMatch;
        if (_hash is { } known && heldByBrowser.Any(held => held.Compare(known, useStrongComparison: false)))
        {
            headers.ETag = known.ToString();
            return Results.StatusCode(StatusCodes.Status304NotModified);
        }

        var (compressed, hash) = Load();
        if (!request.Takes("gzip"))
        {
            var plain = new GZipStream(new MemoryStream(compressed), CompressionMode.Decompress);
            return Results.Stream(plain, mediaType, entityTag: hash);
        }

        headers.ContentEncoding = "gzip";
        return Results.Bytes(compressed, mediaType, entityTag: hash);
    }

    private static byte[] Compress(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        var effort = new ZLibCompressionOptions { CompressionLevel = bytes.Length < Small ? 6 : 2 };
        using (var gzip = new GZipStream(compressed, effort))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }

    private (byte[] Compressed, EntityTagHeaderValue Hash) Load()
    {
        lock (_gate)
        {
            if (_compressed is null || _hash is null || !_compressed.TryGetTarget(out var compressed))
            {
                var bytes = read();
                compressed = Compress(bytes);
                _compressed = new(compressed);
                _hash = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16)}\"", isWeak: true);
            }

            return (compressed, _hash);
        }
    }
}
