namespace Embers.Persistence;

/// <summary>The clock went back, from one instant to an earlier one.</summary>
internal readonly record struct Setback(DateTimeOffset From, DateTimeOffset To)
{
    /// <summary>Whether a leap forwards undoes it, which shows that it was the earlier time that was wrong.</summary>
    public bool IsUndoneBy(DateTimeOffset before, DateTimeOffset after)
    {
        var size = From - To;
        var crossesIt = before < From && after >= From - Schedule.ClockTolerance;
        return crossesIt && (after - before - size).Duration() <= size / 2;
    }
}

/// <summary>What the database knows of the clock, so that a jump across a restart is seen too.</summary>
internal static class ClockRecord
{
    private const string From = "clock-set-back-from";
    private const string To = "clock-set-back-to";

    /// <summary>The instant of the event that was written last, if it can be read.</summary>
    public static async Task<DateTimeOffset?> LastInstantAsync(Database database)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        var rows = await connection.ListAsync(
            TailRow.Read, $"SELECT {TailRow.Columns} FROM embers_journal WHERE NOT deleted ORDER BY ordering DESC LIMIT 1");
        return rows.FirstOrDefault()?.TryDecode()?.At;
    }

    public static async Task<Setback?> ReadSetbackAsync(Database database)
    {
        await using var connection = await database.ConnectAsync(CancellationToken.None);
        var rows = await connection.ListAsync(row => (row[0], row[1]), $"SELECT {Meta.Number(From)}, {Meta.Number(To)}");
        return rows[0] is (long from, long to) ? new Setback(ValueFormat.Instant(from), ValueFormat.Instant(to)) : null;
    }

    /// <summary>Keeps the latest setback or, given null, forgets it.</summary>
    public static Task WriteSetbackAsync(Database database, Setback? setback) => database.WriteAsync(async connection =>
    {
        await connection.ExecuteAsync("DELETE FROM embers_meta WHERE name IN (@p0, @p1)", From, To);
        if (setback is var (from, to))
        {
            Meta.Set(connection, From, from.ToUnixTimeMilliseconds());
            Meta.Set(connection, To, to.ToUnixTimeMilliseconds());
        }

        return true;
    });
}
