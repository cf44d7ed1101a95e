using System.Data.Common;
using Embers.Text;
using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>
/// Copies a log, as it is at one instant and while it is being written, into an SQLite file that a data folder can hold.
/// </summary>
internal static class Backup
{
    /// <summary>Gives the number of events copied. The file appears only when it is whole.</summary>
    public static async Task<long> WriteAsync(
        Database from,
        string path,
        Action<long>? onProgress,
        CancellationToken cancellationToken)
    {
        if (Path.Exists(path))
        {
            throw new EmbersException($"{path} already exists. Name a new file for the backup.");
        }

        var partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            var events = await CopyAsync(from, partial, onProgress, cancellationToken);
            File.Move(partial, path);
            return events;
        }
        catch (DbException e)
        {
            throw new EmbersException(
                Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
                    ? $"The backup to {path} failed: {e.Message}"
                    : $"The folder of {path} does not exist.",
                e);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    private static async Task<long> CopyAsync(
        Database from,
        string path,
        Action<long>? onProgress,
        CancellationToken cancellationToken)
    {
        await using var source = await from.ConnectAsync(cancellationToken);
        await using var reading = await from.BeginReadingAsync(source, cancellationToken);
        await using var target = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        await target.OpenAsync(cancellationToken);
        await using var writing = await target.BeginTransactionAsync(cancellationToken);

        // A backup is in the format of its log, so that one taken before an upgrade serves the older release.
        var format = Schema.ReadFormat(source, from.Name);
        SqliteSchema.Upgrade(target, format: 0, to: format);
        await CopiedTables.CopyMetaAsync(source, target);
        foreach (var table in CopiedTables.BesideJournal(source))
        {
            await CopyTableAsync(table, null);
        }

        var events = await CopyTableAsync("embers_journal", onProgress);
        if (format > 1)
        {
            await KeepPositionsAsync();
        }

        await writing.CommitAsync(cancellationToken);
        return events;

        // A cursor of PostgreSQL names transactions, which mean nothing in a copy. One of SQLite stays good.
        async Task KeepPositionsAsync()
        {
            var bounds = await TailBounds.ReadAsync(from, source);
            SqliteSchema.CompleteIndex(target);
            target.Execute("UPDATE embers_indexed SET position = @p0", Math.Max(bounds.Last, bounds.LastPruned));
            if (from.CommitsInOrder)
            {
                await CopyTableAsync("embers_eras", null);
            }
            else
            {
                Meta.Set(target, Meta.LogId, Schema.NewLogId());
            }
        }

        async Task<long> CopyTableAsync(string table, Action<long>? progress)
        {
            await using var select = source.Command($"SELECT * FROM {table}");
            await using var row = await select.ExecuteReaderAsync(cancellationToken);
            var values = new object[row.FieldCount];
            await using var insert = target.Command(
                $"INSERT INTO {table} VALUES ({string.Join(", ", values.Select((_, i) => $"@p{i}"))})",
                values);
            var rows = 0L;
            while (await row.ReadAsync(cancellationToken))
            {
                for (var i = 0; i < values.Length; i++)
                {
                    insert.Parameters[i].Value = row.GetValue(i);
                }

                await insert.ExecuteNonQueryAsync(cancellationToken);
                progress?.Invoke(rows);
                rows++;
            }

            return rows;
        }
    }
}
