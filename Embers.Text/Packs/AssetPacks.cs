namespace Embers.Text;

/// <summary>
/// Folders and zips of presets, fonts, languages and textures. It needs no graphics, and is safe across threads.
/// </summary>
public sealed class AssetPacks
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly string[] paths;
    private readonly Action<string> warn;
    private List<DiskFile>[]? scanned;
    private volatile PackIndex index = PackIndex.Empty;
    private volatile IReadOnlyDictionary<string, Preset> presets = Preset.BuiltIn;

    /// <summary>Lists the packs and reads their presets.</summary>
    /// <param name="paths">Folders or zips. Later packs win.</param>
    /// <param name="onWarning">Told of each broken pack or preset, which is skipped.</param>
    /// <exception cref="EmbersException">One of the paths does not exist.</exception>
    public AssetPacks(IEnumerable<string> paths, Action<string>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        this.paths = [.. paths.Select(path => Path.Exists(path)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new EmbersException($"{path}: there is no such pack. A pack is a folder or a zip."))];
        warn = onWarning ?? (_ => { });
        Reload();
    }

    internal PackIndex Index => index;

    /// <summary>The built-in presets, under those of the packs.</summary>
    internal IReadOnlyDictionary<string, Preset> Presets => presets;

    /// <summary>
    /// Reads the packs again if any file in them has changed, and says whether one had. Renderers follow by themselves.
    /// </summary>
    public bool Reload()
    {
        lock (gate)
        {
            var now = Array.ConvertAll(paths, PackListing.Scan);
            if (scanned is not null && now.Zip(scanned).All(pack => pack.First.SequenceEqual(pack.Second)))
            {
                return false;
            }

            scanned = now;
            var listed = new PackIndex([.. paths.SelectMany((path, i) => PackListing.List(path, now[i], warn))]);
            (presets, index) = (PresetFile.ReadAll(listed, warn), listed);
            return true;
        }
    }

    /// <summary>Calls <see cref="Reload"/> every second, until the result is disposed.</summary>
    /// <remarks>
    /// Looking works where change notices do not: on network drives, in containers, and when a pack is swapped whole.
    /// </remarks>
    public IDisposable Watch(TimeProvider? time = null) =>
        (time ?? TimeProvider.System).CreateTimer(_ => ReloadUnlessBusy(), null, WatchInterval, WatchInterval);

    private void ReloadUnlessBusy()
    {
        if (gate.TryEnter())
        {
            try
            {
                Reload();
            }
            finally
            {
                gate.Exit();
            }
        }
    }
}
