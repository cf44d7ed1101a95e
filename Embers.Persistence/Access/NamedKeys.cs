using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>What an API key may do.</summary>
internal enum KeyScope
{
    /// <summary>Reads everything, and changes nothing.</summary>
    Read,

    /// <summary>Sends commands, makes and ends viewers' tokens, and reads outcomes and the feed.</summary>
    Send,

    /// <summary>Does all that, erases players and manages keys.</summary>
    Admin,
}

/// <summary>An API key without its secret.</summary>
internal sealed record NamedKey(string Name, KeyScope Scope, DateTimeOffset CreatedAt);

/// <summary>The named API keys. A key is 256 random bits, so a plain hash of it is safe to store.</summary>
internal sealed class NamedKeys(Database database)
{
    public const string Prefix = "enk_";

    private const int LongestName = 64;

    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static string NameOf(KeyScope scope) => scope.ToString().ToLowerInvariant();

    public static KeyScope? ScopeNamed(string? name) => name?.ToLowerInvariant() switch
    {
        "read" => KeyScope.Read,
        "send" => KeyScope.Send,
        "admin" => KeyScope.Admin,
        _ => null,
    };

    /// <summary>Stores a new key and gives its secret, which cannot be had again. It gives null if the name is taken.</summary>
    public async Task<string?> CreateAsync(NamedKey key)
    {
        if (Ids.Problem("key name", key.Name) is { } problem)
        {
            throw new EmbersException(problem);
        }

        if (key.Name.Length > LongestName)
        {
            throw new EmbersException($"A key's name has at most {LongestName} characters, since every event stores it.");
        }

        var secret = Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var added = await database.WriteAsync(connection => connection.ExecuteAsync(
            "INSERT INTO embers_keys VALUES (@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING",
            key.Name,
            NameOf(key.Scope),
            HashOf(secret),
            key.CreatedAt.ToUnixTimeMilliseconds()));
        return added == 1 ? secret : null;
    }

    /// <summary>False if there is no such key.</summary>
    public async Task<bool> RevokeAsync(string name) =>
        await database.WriteAsync(connection => connection.ExecuteAsync("DELETE FROM embers_keys WHERE name = @p0", name)) == 1;

    /// <summary>Every key, by <see cref="HashOf"/> its secret.</summary>
    public async Task<Dictionary<string, NamedKey>> ByHashAsync(CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        var rows = await connection.ListAsync(
            row => (Name: row.GetString(0), Scope: ScopeNamed(row.GetString(1)), Hash: row.GetString(2), At: row.GetInt64(3)),
            "SELECT name, scope, hash, created FROM embers_keys");

        // A scope that this release does not know grants nothing.
        return rows.Where(row => row.Scope is not null).ToDictionary(
            row => row.Hash, row => new NamedKey(row.Name, row.Scope!.Value, DateTimeOffset.FromUnixTimeMilliseconds(row.At)));
    }

    public async Task<List<NamedKey>> ListAsync(CancellationToken cancellationToken) =>
        [.. (await ByHashAsync(cancellationToken)).Values.OrderBy(key => key.Name, StringComparer.Ordinal)];
}
