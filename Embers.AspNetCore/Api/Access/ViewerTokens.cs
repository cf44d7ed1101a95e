using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Signs and reads the tokens that open one player's screen. A token is not stored: it can be read on every server that has the
/// same key, across restarts. <see cref="TokenCheck"/> says whether it still holds.
/// </summary>
/// <param name="key">The key that signs.</param>
/// <param name="secondKey">A key whose tokens are also taken, while the server's key is being replaced.</param>
internal sealed class ViewerTokens(ServerKey key, ServerKey? secondKey = null)
{
    public static readonly TimeSpan LongestLifetime = TimeSpan.FromDays(30);

    private const string Prefix = "et1_";
    private const int SignatureLength = HMACSHA256.HashSizeInBytes;

    // A claim is the expiry and the id, and then any generation above 0 followed by this byte, which no UTF-8 holds.
    private const byte GenerationMark = 0xFF;

    private readonly Lazy<byte[]> _secret = new(() => SecretOf(key));
    private readonly Lazy<byte[]>? _secondSecret = secondKey is null ? null : new(() => SecretOf(secondKey));

    public static bool LooksLikeOne(string text) => text.StartsWith(Prefix, StringComparison.Ordinal);

    public string Make(string player, DateTimeOffset expiresAt, long generation = 0)
    {
        byte[] claim = [.. BytesOf(expiresAt.ToUnixTimeMilliseconds()), .. Encoding.UTF8.GetBytes(player)];
        if (generation > 0)
        {
            claim = [.. claim, .. BytesOf(generation), GenerationMark];
        }

        return Prefix + Base64Url.EncodeToString([.. HMACSHA256.HashData(_secret.Value, claim), .. claim]);
    }

    /// <summary>What a token grants, whether or not it has expired or been ended; null if neither key signed it.</summary>
    public ViewerGrant? Read(string token)
    {
        var bytes = new byte[token.Length];
        if (!LooksLikeOne(token)
            || Base64Url.DecodeFromChars(token.AsSpan(Prefix.Length), bytes, out _, out var length) != OperationStatus.Done
            || length <= SignatureLength + sizeof(long))
        {
            return null;
        }

        var signature = bytes.AsSpan(..SignatureLength);
        var claim = bytes.AsSpan(SignatureLength..length);
        if (!IsSigned(_secret, signature, claim) && !IsSigned(_secondSecret, signature, claim))
        {
            return null;
        }

        var generation = 0L;
        if (claim[^1] == GenerationMark)
        {
            generation = BinaryPrimitives.ReadInt64BigEndian(claim[^(sizeof(long) + 1)..]);
            claim = claim[..^(sizeof(long) + 1)];
        }

        var expiresAt = DateTimeOffset.FromUnixTimeMilliseconds(BinaryPrimitives.ReadInt64BigEndian(claim));
        return new ViewerGrant(Encoding.UTF8.GetString(claim[sizeof(long)..]), expiresAt, generation);
    }

    // Players hold tokens, so the derivation is a slow one: a token must be no cheap test of a guess at the key.
    private static byte[] SecretOf(ServerKey key) =>
        Rfc2898DeriveBytes.Pbkdf2(key.Value, "Embers viewer tokens"u8, 100_000, HashAlgorithmName.SHA256, SignatureLength);

    private static bool IsSigned(Lazy<byte[]>? secret, ReadOnlySpan<byte> signature, ReadOnlySpan<byte> claim) =>
        secret is not null && CryptographicOperations.FixedTimeEquals(signature, HMACSHA256.HashData(secret.Value, claim));

    private static byte[] BytesOf(long number)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, number);
        return bytes;
    }
}

/// <summary>
/// The right to watch one player's screen until an instant, or until that player's generation of tokens is ended.
/// </summary>
internal sealed record ViewerGrant(string Player, DateTimeOffset ExpiresAt, long Generation);
