using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Embers.Host;

/// <summary>
/// Makes and checks the tokens that open one player's screen. Nothing is stored: a token holds on every server that has the same
/// key, across restarts, and changing the key ends them all.
/// </summary>
internal sealed class ViewerTokens(ServerKey key)
{
    public static readonly TimeSpan LongestLifetime = TimeSpan.FromDays(30);

    private const string Prefix = "et1_";
    private const int SignatureLength = HMACSHA256.HashSizeInBytes;

    // Players hold tokens, so the derivation is a slow one: a token must be no cheap test of a guess at the key.
    private readonly Lazy<byte[]> _secret = new(() =>
        Rfc2898DeriveBytes.Pbkdf2(key.Value, "Embers viewer tokens"u8, 100_000, HashAlgorithmName.SHA256, SignatureLength));

    public static bool LooksLikeOne(string text) => text.StartsWith(Prefix, StringComparison.Ordinal);

    public string Make(string player, DateTimeOffset expiresAt)
    {
        byte[] claim = [.. new byte[sizeof(long)], .. Encoding.UTF8.GetBytes(player)];
        BinaryPrimitives.WriteInt64BigEndian(claim, expiresAt.ToUnixTimeMilliseconds());
        return Prefix + Base64Url.EncodeToString([.. HMACSHA256.HashData(_secret.Value, claim), .. claim]);
    }

    /// <summary>What a token grants, whether or not it has expired; null if this key did not sign it.</summary>
    public ViewerGrant? Read(string token)
    {
        var bytes = new byte[token.Length];
        if (!LooksLikeOne(token)
            || Base64Url.DecodeFromChars(token.AsSpan(Prefix.Length), bytes, out _, out var length) != OperationStatus.Done
            || length <= SignatureLength + sizeof(long))
        {
            return null;
        }

        var claim = bytes.AsSpan(SignatureLength..length);
        return CryptographicOperations.FixedTimeEquals(bytes.AsSpan(..SignatureLength), HMACSHA256.HashData(_secret.Value, claim))
            ? new ViewerGrant(
                Encoding.UTF8.GetString(claim[sizeof(long)..]),
                DateTimeOffset.FromUnixTimeMilliseconds(BinaryPrimitives.ReadInt64BigEndian(claim)))
            : null;
    }
}

/// <summary>The right to watch one player's screen until an instant.</summary>
internal sealed record ViewerGrant(string Player, DateTimeOffset ExpiresAt);
