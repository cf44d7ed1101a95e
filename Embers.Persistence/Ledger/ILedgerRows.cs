using System.Collections.Immutable;
using System.Data.Common;

namespace Embers.Persistence;

/// <summary>What one batch of the journal adds to a table of the <see cref="Ledger"/>.</summary>
internal interface ILedgerRows
{
    void Add(TailRow row, EntityEvent happened, ImmutableArray<Notice> notices);

    Task WriteAsync(DbConnection connection, Dialect dialect);
}
