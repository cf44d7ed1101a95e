using System.Diagnostics;
using Embers.Actors;
using Embers.Persistence;

namespace Embers.Host;

/// <summary>The engine that a command uses: a server if there is one, and otherwise its own, on the event log.</summary>
internal sealed class EngineConnection(IEmbers embers) : IAsyncDisposable
{
    private static readonly TimeSpan WaitForFolder = TimeSpan.FromSeconds(20);

    public IEmbers Embers => embers;

    /// <summary>Another command that holds the folder is waited for, and so is a server that is still starting on it.</summary>
    public static async Task<EngineConnection> OpenAsync(RunContext run, TimeProvider? clock = null)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50, run.Stopping))
        {
            run.RequireServerOn(run.PostgresVariable);
            try
            {
                return new((IEmbers?)run.ConnectToServer() ?? EmbersEngine.Start(new EmbersOptions
                {
                    DataDirectory = run.DataDirectory,
                    Postgres = run.PostgresVariable,
                    Settings = run.SettingsText,
                    TimeProvider = clock ?? run.Clock,
                }));
            }
            catch (DataFolderInUseException) when (waited.Elapsed < WaitForFolder)
            {
                // Tried again.
            }
        }
    }

    /// <summary>For a command that only reads: a mistyped folder is refused, and not made.</summary>
    public static Task<EngineConnection> OpenExistingAsync(RunContext run)
    {
        if (run.ServerUrl is null)
        {
            Database.OpenForReading(run.DataDirectory, run.PostgresVariable).Dispose();
        }

        return OpenAsync(run);
    }

    public async ValueTask DisposeAsync()
    {
        if (embers is EmbersEngine engine)
        {
            await engine.DisposeAsync();
        }
        else
        {
            ((HttpEmbers)embers).Dispose();
        }
    }
}
