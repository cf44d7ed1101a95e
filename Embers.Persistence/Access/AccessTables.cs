using System.Data.Common;
using Embers.Persistence;

[assembly: Tables(typeof(AccessTables))]

namespace Embers.Persistence;

/// <summary>The named API keys and the endings of viewers' tokens. They are beside the log, so every node has them.</summary>
internal sealed class AccessTables : TableSet
{
    public override string Name => "access";

    public override string[] Copied => ["embers_keys", "embers_token_generations"];

    public override string Create(Dialect dialect) => """
        CREATE TABLE embers_keys (name TEXT PRIMARY KEY, scope TEXT NOT NULL, hash TEXT NOT NULL, created BIGINT NOT NULL);
        CREATE TABLE embers_token_generations (player_hash TEXT PRIMARY KEY, generation BIGINT NOT NULL);
        CREATE INDEX embers_token_endings ON embers_token_generations (generation);
        """;

    /// <summary>An erase ends the player's tokens, whichever process makes it.</summary>
    public override Task ForgetAsync(Database database, DbConnection connection, Removal removal) =>
        removal is { Cause: RemovalCause.Erased, Log.IsPlayer: true }
            ? TokenGenerations.EndAsync(database, connection, removal.Log.Audience.Id)
            : Task.CompletedTask;
}
