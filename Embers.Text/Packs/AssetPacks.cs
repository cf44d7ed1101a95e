namespace Embers.Text;

/// <summary>
/// Folders and zips of presets, fonts, languages and textures. It needs no graphics, and is safe across threads.
/// </summary>
public sealed class AssetPacks
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly string[] _paths;
    private readonly Action<string> _warn;
    private List<DiskFile>[]? _scanned;
    private volatile PackIndex _index = PackIndex.Empty;
    private TaskCompletionSource _nextChange = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile IReadOnlyDictionary<string, Preset> _presets = Preset.BuiltIn;

    /// <summary>Lists the packs and reads their presets.</summary>
    /// <param name="paths">Folders or zips. Later packs win.</param>
    /// <param name="onWarning">Told of each broken pack or preset, which is skipped.</param>
    /// <exception cref="EmbersException">One of the paths does not exist.</exception>
    public AssetPacks(IEnumerable<string> paths, Action<string>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        _paths = [.. paths.Select(path => Path.Exists(path)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new EmbersException($"{path}: there is no such pack. A pack is a folder or a zip."))];
        _warn = onWarning ?? (_ => { });
        Reload();
    }

    /// <summary>Packs that were listed elsewhere, as a server lists them for a browser. They have no presets.</summary>
    internal AssetPacks(PackIndex index)
    {
        _paths = [];
        _scanned = [];
        _warn = _ => { };
        _index = index;
    }

    /// <summary>Renderers load their assets again when this is another object.</summary>
    internal PackIndex Index
    {
        get => _index;
        set => _index = value;
    }

    /// <summary>Ends when <see cref="Reload"/> next finds a change.</summary>
    internal Task NextChange => Volatile.Read(ref _nextChange).Task;

    /// <summary>The built-in presets, under those of the packs.</summary>
    internal IReadOnlyDictionary<string, Preset> Presets => _presets;

    /// <summary>
    /// Reads the packs again if any file in them has changed, and says whether one had. Renderers follow by themselves.
    /// </summary>
    public bool Reload()
    {
        lock (_gate)
        {
            var now = Array.ConvertAll(_paths, PackListing.Scan);
            if (_scanned is not null && now.Zip(_scanned).All(pack => pack.First.SequenceEqual(pack.Second)))
            {
                return false;
            }

            _scanned = now;
            var listed = new PackIndex([.. _paths.SelectMany((path, i) => PackListing.List(path, now[i], _warn))]);
            _presets = ReadPresets(listed);
            _index = listed;
            Interlocked.Exchange(ref _nextChange, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
            return true;
        }
    }

    /// <summary>Calls <see cref="Reload"/> every second, until the result is disposed.</summary>
    /// <remarks>
    /// Looking works where change notices do not: on network drives, in containers, and when a pack is swapped whole.
    /// </remarks>
    public IDisposable Watch(TimeProvider? time = null) =>
        (time ?? TimeProvider.System).CreateTimer(_ => ReloadUnlessBusy(), null, WatchInterval, WatchInterval);

    internal static AssetPacks WithPresets(PackIndex index)
    {
        var packs = new AssetPacks(index);
        packs._presets = packs.ReadPresets(index);
        return packs;
    }

    /// <summary>Takes the files of other packs, so that one renderer can draw with several versions in turn.</summary>
    internal void Become(AssetPacks other)
    {
        _presets = other._presets;
        _index = other._index;
    }

    private Dictionary<string, Preset> ReadPresets(PackIndex index)
    {
        var presets = new Dictionary<string, Preset>(Preset.BuiltIn, StringComparer.OrdinalIgnoreCase);
        foreach (var file in index.Files.Where(file => file.Kind == AssetKind.Preset))
        {
            var name = Path.GetFileNameWithoutExtension(file.Path);
            if (file.TryLoad(_ => PresetFile.Parse(name, file.ReadText(), file.Name, _warn), _warn) is { } preset)
            {
                presets[preset.Name] = preset;
            }
        }

        return presets;
    }

    private void ReloadUnlessBusy()
    {
        if (_gate.TryEnter())
        {
            try
            {
                Reload();
            }
            finally
            {
                _gate.Exit();
            }
        }
    }
}
