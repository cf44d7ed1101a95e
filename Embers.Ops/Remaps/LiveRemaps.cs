namespace Embers.Ops;

/// <summary>Remaps for a running program: registry types are fixed at start, and the others follow their files.</summary>
public sealed class LiveRemaps : IDisposable
{
    private readonly FileWatch _watch;
    private volatile RemapTable _current;

    /// <summary>Reads the remaps of a config folder and starts to watch it.</summary>
    public LiveRemaps(string configFolder, Action<FileProblem> report, KnownIds? known = null)
    {
        var folder = new Place(RemapFiles.Folder(configFolder), 0);
        _watch = new FileWatch(() => RemapFiles.List(configFolder));
        _current = RemapTable.Load(configFolder, report, known);
        _watch.Start(() =>
        {
            var newer = RemapTable.Load(configFolder, report, known);
            _current = newer.IsComplete ? _current.WithReloadableOf(newer) : _current;
            report(newer.IsComplete
                ? folder.Note("Reloaded the tag, recipe and loot_table remaps. The other types change at the next start.")
                : folder.Warning("A file is broken, so the last good remaps stay."));
        });
    }

    /// <summary>The remaps in force.</summary>
    public RemapTable Current => _current;

    /// <summary>Stops watching.</summary>
    public void Dispose() => _watch.Dispose();
}
