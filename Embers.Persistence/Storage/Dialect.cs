namespace Embers.Persistence;

/// <summary>The SQL that differs between SQLite and PostgreSQL. What they do differently is in <see cref="Database"/>.</summary>
internal sealed record Dialect
{
    public static Dialect Sqlite { get; } = new()
    {
        Id = "TEXT",
        Bytes = "BLOB",
        Compact = "WITHOUT ROWID",
        Least = "min",
        Greatest = "max",
        Find = "instr",
        JsonRows = "jsonb_each(@p0)",
        LeaseClock = "0",
        KeepRows = "",
        LockTable = _ => "SELECT 1",
        LockForRemoval = "SELECT 1",
        LastPosition = SqliteSchema.LastPosition,
        LastInOrder = SqliteSchema.LastPosition,
        ForgetPrunedPositions = $"""
            DELETE FROM embers_eras WHERE id < (SELECT max(id) FROM embers_eras WHERE last_before < {Meta.Number(Meta.LastPruned)})
            """,
    };

    public static Dialect Postgres { get; } = new()
    {
        Id = "TEXT COLLATE \"C\"",
        Bytes = "BYTEA",
        Compact = "",
        Least = "least",
        Greatest = "greatest",
        Find = "strpos",
        JsonRows = "jsonb_array_elements(CAST(@p0 AS jsonb))",
        LeaseClock = "extract(epoch FROM clock_timestamp())::bigint",
        KeepRows = "FOR KEY SHARE",
        LockTable = table => $"LOCK {table} IN EXCLUSIVE MODE",
        LockForRemoval = $"SET LOCAL lock_timeout = 500; SELECT pg_advisory_xact_lock({PostgresSchema.RemovalLock})",
        LastPosition = "(SELECT max(ordering) FROM embers_journal)",
        LastInOrder = Meta.Number(Meta.LastInherited),
        ForgetPrunedPositions = $"""
            DELETE FROM embers_commits WHERE positions[1] <= {Meta.Number(Meta.LastPruned)}
              AND NOT EXISTS (SELECT FROM embers_journal WHERE ordering = ANY(positions))
            """,
        HasGinIndex = true,
    };

    /// <summary>The type of a column of ids, which sort by their bytes.</summary>
    public required string Id { get; init; }

    public required string Bytes { get; init; }

    /// <summary>What ends the definition of a table that is stored in the order of its primary key.</summary>
    public required string Compact { get; init; }

    public required string Least { get; init; }

    public required string Greatest { get; init; }

    /// <summary>The function that gives the place of one text in another, or 0.</summary>
    public required string Find { get; init; }

    /// <summary>The elements of the JSON array in <c>@p0</c>, as a table with the column <c>value</c>.</summary>
    public required string JsonRows { get; init; }

    /// <summary>The seconds by which a node's lease on a follower runs out. SQLite has one writer, and no leases.</summary>
    public required string LeaseClock { get; init; }

    /// <summary>What makes a SELECT keep its rows from being deleted until its transaction ends.</summary>
    public required string KeepRows { get; init; }

    /// <summary>The statement that keeps other writers out of a table. In SQLite every write does that.</summary>
    public required Func<string, string> LockTable { get; init; }

    /// <summary>The statement that keeps the journal's writers out while the last row of a log is removed.</summary>
    public required string LockForRemoval { get; init; }

    /// <summary>The highest position in the journal so far.</summary>
    public required string LastPosition { get; init; }

    /// <summary>The position up to which rows were committed in the order of their positions.</summary>
    public required string LastInOrder { get; init; }

    /// <summary>The statement that drops what readers of the tail would need only for rows that have been pruned.</summary>
    public required string ForgetPrunedPositions { get; init; }

    /// <summary>Whether words are searched by a GIN index. If not, they are in an FTS5 table.</summary>
    public bool HasGinIndex { get; init; }
}
