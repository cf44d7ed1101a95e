using System.Data.Common;
using System.Globalization;

namespace Embers.Persistence;

/// <summary>The named values in <c>embers_meta</c>.</summary>
internal static class Meta
{
    public const string Format = "format";

    /// <summary>A random number that cursors carry, so that a cursor of one log is not taken by another.</summary>
    public const string LogId = "log-id";

    /// <summary>The position of the last row that was written in format 1.</summary>
    public const string LastOfFormat1 = "last-of-format-1";

    /// <summary>The position of the last row that was written in format 1 or 2.</summary>
    public const string LastOfFormat2 = "last-of-format-2";

    /// <summary>The row that a transaction locks before it deletes or changes events.</summary>
    public const string HistoryLock = "history-lock";

    /// <summary>In PostgreSQL: the position of the last row that came by an upgrade or an import.</summary>
    public const string LastInherited = "last-inherited";

    /// <summary>The first instant that can be replayed, in milliseconds.</summary>
    public const string PrunedBefore = "pruned-before";

    /// <summary>The highest position of an event that has been pruned.</summary>
    public const string LastPruned = "last-pruned";

    /// <summary>Set while the files may hold something of an erased log.</summary>
    public const string Unscrubbed = "unscrubbed";

    /// <summary>An SQL expression for a value that is a number. It is NULL if there is none.</summary>
    public static string Number(string name) => $"(SELECT CAST(value AS BIGINT) FROM embers_meta WHERE name = '{name}')";

    public static void Set(DbConnection connection, string name, long value) => connection.Execute(
        "INSERT INTO embers_meta VALUES (@p0, @p1) ON CONFLICT (name) DO UPDATE SET value = @p1 WHERE embers_meta.value <> @p1",
        name,
        value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Sets a number, unless it is already higher.</summary>
    public static Task RaiseAsync(DbConnection connection, string name, long value) => connection.ExecuteAsync(
        """
        INSERT INTO embers_meta VALUES (@p0, @p1)
        ON CONFLICT (name) DO UPDATE SET value = @p1 WHERE CAST(embers_meta.value AS BIGINT) < CAST(@p1 AS BIGINT)
        """,
        name,
        value.ToString(CultureInfo.InvariantCulture));

    public static bool Has(DbConnection connection, string name) =>
        connection.Scalar("SELECT 1 FROM embers_meta WHERE name = @p0", name) is not null;
}
