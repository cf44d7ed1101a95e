using System.Data.Common;
using Embers.Persistence;
using Embers.Text;

[assembly: Tables(typeof(PackTables))]

namespace Embers.Persistence;

/// <summary><c>embers_packs</c> has each <see cref="PackChange"/>, and <c>embers_files</c> has each content once.</summary>
internal sealed class PackTables : TableSet
{
    public override string Name => "packs";

    public override int SinceFormat => 3;

    public override string[] Copied => ["embers_packs", "embers_files"];

    public override string Create(Dialect dialect) => $"""
        CREATE TABLE embers_packs (at BIGINT PRIMARY KEY, version TEXT NOT NULL);
        CREATE TABLE embers_files (hash TEXT PRIMARY KEY, content {dialect.Bytes} NOT NULL);
        """;
}

/// <summary>Every version of the packs that the servers of a database have served.</summary>
internal sealed class StoredPacks(Database database) : IPackSource
{
    private const int BytesPerTransaction = 1 << 20;

    public async Task<List<PackChange>> ChangesAsync(CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await ChangesAsync(connection);
    }

    public byte[]? Read(string hash)
    {
        using var connection = database.ConnectAsync(CancellationToken.None).AsTask().GetAwaiter().GetResult();
        return new PackTables().ExistsIn(connection) ? Read(connection, hash) : null;
    }

    /// <summary>Notes that an edition is served from an instant on. A reader sees all of it or none.</summary>
    /// <exception cref="EmbersException">A file has changed or gone since the edition was listed.</exception>
    public async Task KeepAsync(PackEdition edition, DateTimeOffset at, CancellationToken cancellationToken)
    {
        // Most files go in beforehand, a few at a time, so that senders never wait long.
        while (await database.WriteAsync(connection => AddFilesAsync(connection, edition, BytesPerTransaction)) > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        if (await ChangesAsync(cancellationToken) is [.., var last] && last.Version == edition.Version)
        {
            return;
        }

        await database.ChangeHistoryAsync(async connection =>
        {
            // A prune may have freed some of them meanwhile.
            await AddFilesAsync(connection, edition, long.MaxValue);
            return await connection.ExecuteAsync(
                $"""
                INSERT INTO embers_packs VALUES ({database.Dialect.Greatest}(@p0, coalesce((SELECT max(at) FROM embers_packs), 0)), @p1)
                ON CONFLICT (at) DO UPDATE SET version = excluded.version
                """,
                at.ToUnixTimeMilliseconds(),
                edition.Version);
        });
    }

    /// <summary>Drops the versions that were replaced by an instant, and the files that no other version has.</summary>
    public async Task PruneAsync(DateTimeOffset before)
    {
        if ((await ChangesAsync(CancellationToken.None)).Count(change => change.At <= before) > 1)
        {
            await database.ChangeHistoryAsync(connection => PruneAsync(connection, before));
        }
    }

    /// <summary>A sentence for each file of a served version that is missing, or whose content does not have its hash.</summary>
    public async Task<List<string>> CheckAsync(DbConnection connection, CancellationToken cancellationToken)
    {
        await using var reading = await database.BeginReadingAsync(connection, cancellationToken);
        var faults = FaultsIn(connection, await ChangesAsync(connection));
        return [.. faults.Select(fault => $"In the stored packs {fault.Version}, {fault.Name} is missing or damaged.")];
    }

    /// <summary>Forgets each version that has a fault, so that replays of its time say that their packs are not known.</summary>
    public Task MendAsync() => database.ChangeHistoryAsync(async connection =>
    {
        var faults = FaultsIn(connection, await ChangesAsync(connection));
        foreach (var (version, hash, _) in faults)
        {
            await connection.ExecuteAsync("UPDATE embers_packs SET version = '' WHERE version = @p0", version);
            await DeleteAsync(connection, [version, hash]);
        }

        return faults.Count;
    });

    private static async Task<List<PackChange>> ChangesAsync(DbConnection connection) => new PackTables().ExistsIn(connection)
        ? await connection.ListAsync(
            row => new PackChange(ValueFormat.Instant(row.GetInt64(0)), row.GetString(1)),
            "SELECT at, version FROM embers_packs ORDER BY at")
        : [];

    private static async Task<int> PruneAsync(DbConnection connection, DateTimeOffset before)
    {
        await connection.ExecuteAsync(
            "DELETE FROM embers_packs WHERE at < (SELECT max(at) FROM embers_packs WHERE at <= @p0)", before.ToUnixTimeMilliseconds());
        var unused = await HashesAsync(connection);
        foreach (var version in (await ChangesAsync(connection)).Select(change => change.Version).Distinct())
        {
            unused.ExceptWith(PartsOf(connection, version).Select(part => part.Hash));
        }

        return await DeleteAsync(connection, unused);
    }

    private static byte[]? Read(DbConnection connection, string hash) =>
        connection.Scalar("SELECT content FROM embers_files WHERE hash = @p0", hash) is byte[] bytes && PackEdition.HashOf(bytes) == hash
            ? bytes
            : null;

    private static async Task<HashSet<string>> HashesAsync(DbConnection connection) =>
        [.. await connection.ListAsync(row => row.GetString(0), "SELECT hash FROM embers_files")];

    private static IEnumerable<(string Hash, string Name)> PartsOf(DbConnection connection, string version)
    {
        var files = PackEdition.Find(version, hash => Read(connection, hash))?.Files ?? [];
        return files.Select(each => (each.Hash, each.File.Name)).Append((version, "the list of files"));
    }

    private static List<(string Version, string Hash, string Name)> FaultsIn(DbConnection connection, List<PackChange> changes)
    {
        Dictionary<string, bool> whole = [];
        bool IsWhole(string hash) => whole.TryGetValue(hash, out var known) ? known : whole[hash] = Read(connection, hash) is not null;

        return
        [
            .. from version in changes.Select(change => change.Version).Distinct()
               where version.Length > 0
               from part in PartsOf(connection, version)
               where !IsWhole(part.Hash)
               select (version, part.Hash, part.Name),
        ];
    }

    private static async Task<int> DeleteAsync(DbConnection connection, IEnumerable<string> hashes)
    {
        var deleted = 0;
        foreach (var hash in hashes)
        {
            deleted += await connection.ExecuteAsync("DELETE FROM embers_files WHERE hash = @p0", hash);
        }

        return deleted;
    }

    /// <summary>Adds files that the database lacks, and then the listing, until about so many bytes. It gives the bytes added.</summary>
    private static async Task<long> AddFilesAsync(DbConnection connection, PackEdition edition, long mostBytes)
    {
        var kept = await HashesAsync(connection);
        var added = 0L;
        foreach (var (hash, read) in edition.Contents.Where(each => added < mostBytes && kept.Add(each.Hash)))
        {
            var content = read();
            if (PackEdition.HashOf(content) != hash)
            {
                throw new EmbersException("A file of the packs changed while it was being stored.");
            }

            await connection.ExecuteAsync("INSERT INTO embers_files VALUES (@p0, @p1) ON CONFLICT DO NOTHING", hash, content);
            added += content.Length;
        }

        return added;
    }
}
