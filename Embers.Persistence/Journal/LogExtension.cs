using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Gives an actor system our journal and snapshot store, beside any of its own.</summary>
internal sealed class LogExtension : ExtensionIdProvider<LogExtension.Attached>
{
    public const string JournalId = "embers.journal";
    public const string SnapshotStoreId = "embers.snapshot-store";

    private static readonly LogExtension Id = new();

    public static Attached Of(ActorSystem system) => Id.Apply(system);

    public static Attached Attach(ActorSystem system, EventLog log)
    {
        var attached = Of(system);
        if (attached.Log is not null)
        {
            throw new EmbersException("Embers is already running in this actor system.");
        }

        attached.Log = log;
        attached.Snapshots = new SnapshotWriter(log.Database, system.Log);
        system.Settings.InjectTopLevelFallback(ConfigurationFactory.FromResource<LogExtension>("journal.conf"));
        return attached;
    }

    /// <summary>The plugin's settings, with the connection that is never put in the system's own, which may be logged.</summary>
    public static Config JournalConfig(ActorSystem system, Config settings)
    {
        var database = Of(system).Log.Database;
        var connection = database.WriterConnectionString.Replace("\\", "\\\\").Replace("\"", "\\\"");
        return ConfigurationFactory.ParseString($"provider-name = \"{database.Provider}\"\nconnection-string = \"{connection}\"")
            .WithFallback(settings)
            .WithFallback(SqlPersistence.DefaultJournalConfiguration);
    }

    public override Attached CreateExtension(ExtendedActorSystem system) => new();

    internal sealed class Attached : IExtension
    {
        public EventLog Log { get; set; } = null!;

        public SnapshotWriter Snapshots { get; set; } = null!;
    }
}
