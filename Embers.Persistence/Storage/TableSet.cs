using System.Data.Common;
using System.Reflection;

namespace Embers.Persistence;

/// <summary>
/// The tables of one feature. Declare it beside the feature with <c>[assembly: Tables(typeof(…))]</c>, and they are made in every
/// database that is opened to be changed.
/// </summary>
internal abstract class TableSet
{
    public static IReadOnlyList<TableSet> All { get; } =
    [
        .. typeof(TableSet).Assembly.GetCustomAttributes<TablesAttribute>()
            .Select(declared => (TableSet)Activator.CreateInstance(declared.Type)!)
            .OrderBy(tables => tables.Name, StringComparer.Ordinal),
    ];

    /// <summary>The name under which the database remembers that it has these tables.</summary>
    public abstract string Name { get; }

    /// <summary>The first stored format that has them.</summary>
    public virtual int SinceFormat => 2;

    /// <summary>
    /// The tables that a backup and an import copy. Their columns are BIGINT, TEXT or bytes. Leave out a table that a follower
    /// fills, since the follower fills it again in the copy.
    /// </summary>
    public virtual string[] Copied => [];

    /// <summary>Makes the tables that the database lacks. It is called in a transaction.</summary>
    public static void CreateMissing(DbConnection connection, Dialect dialect, int format = Schema.Format)
    {
        foreach (var tables in All.Where(tables => tables.SinceFormat <= format && !tables.ExistsIn(connection)))
        {
            connection.Execute(tables.Create(dialect));
            Meta.Set(connection, tables.MetaName, 1);
        }
    }

    /// <summary>Tells every feature of a removal, in the transaction that makes it.</summary>
    public static async Task ForgetInAllAsync(Database database, DbConnection connection, Removal removal)
    {
        foreach (var tables in All)
        {
            await tables.ForgetAsync(database, connection, removal);
        }
    }

    public bool ExistsIn(DbConnection connection) => Meta.Has(connection, MetaName);

    /// <summary>The statements that make the tables.</summary>
    public abstract string Create(Dialect dialect);

    /// <summary>Deletes what was derived from events that are about to be removed, in the same transaction.</summary>
    public virtual Task ForgetAsync(Database database, DbConnection connection, Removal removal) => Task.CompletedTask;

    private string MetaName => $"tables:{Name}";
}

/// <summary>The events of one log, up to and including a sequence number, are being removed.</summary>
internal readonly record struct Removal(EntityId Log, long UpTo, RemovalCause Cause)
{
    /// <summary>The events up to this number are gone already.</summary>
    public long After { get; init; }

    /// <summary>Whether it is an erase, or one of the slices that prune a long log ahead of its erase.</summary>
    public bool IsForErase { get; init; } = Cause == RemovalCause.Erased;

    /// <summary>Selects their positions, in a command whose <c>@p0</c> is the log and whose <c>@p1</c> is <see cref="UpTo"/>.</summary>
    public string Rows(Database database) => FormattableString.Invariant(
        $"SELECT ordering FROM {database.LogIndex} WHERE persistence_id = @p0 AND sequence_number > {After} AND sequence_number <= @p1");
}

internal enum RemovalCause
{
    /// <summary>Old events go, and the log starts at a snapshot.</summary>
    Pruned,

    /// <summary>A finished log goes altogether. If it is used again, its numbers start at 1.</summary>
    Finished,

    /// <summary>All events go, and a marker follows them.</summary>
    Erased,
}

/// <summary>Declares a <see cref="TableSet"/>, so that storage need not know the features that are built on it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class TablesAttribute(Type type) : Attribute
{
    public Type Type { get; } = type;
}
