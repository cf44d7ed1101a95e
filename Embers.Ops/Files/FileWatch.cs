namespace Embers.Ops;

/// <summary>
/// Calls back once some files have changed and then held still. It polls, because that also sees a save by rename,
/// a folder made later, a swapped link and a mounted volume, and it has its own thread, so a busy pool cannot delay it.
/// </summary>
internal sealed class FileWatch : IDisposable
{
    private const int PollMilliseconds = 100;
    private const int HashedBytes = 64 * 1024;

    private readonly ManualResetEventSlim _stop = new();
    private readonly Func<IEnumerable<string>> _files;
    private (int Count, int Hash) _loaded;
    private Thread? _thread;

    /// <summary>Make it before the first reading of the files, so that no save can fall between the two.</summary>
    public FileWatch(Func<IEnumerable<string>> files)
    {
        _files = files;
        _loaded = Stamp();
    }

    public void Start(Action changed)
    {
        _thread = new Thread(() => Poll(changed)) { IsBackground = true, Name = "file watch" };
        _thread.Start();
    }

    public void Dispose()
    {
        _stop.Set();
        _thread?.Join();
    }

    private void Poll(Action changed)
    {
        var last = _loaded;
        var still = 0;
        while (!_stop.Wait(PollMilliseconds))
        {
            var now = Stamp();
            still = now == last ? still + 1 : 0;
            last = now;

            // An editor may move the old file away before it writes the new one, so a missing file gets longer.
            if (now != _loaded && still >= (now.Count < _loaded.Count ? 5 : 1))
            {
                _loaded = now;
                changed();
            }
        }
    }

    private (int Count, int Hash) Stamp()
    {
        var count = 0;
        var hash = new HashCode();
        Span<byte> start = stackalloc byte[HashedBytes];
        try
        {
            foreach (var path in _files().Where(File.Exists))
            {
                count++;
                using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
                hash.Add((path, RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file)));
                hash.AddBytes(start[..RandomAccess.Read(file, start, 0)]);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // This differs from any good stamp, so the reload runs and names the cause.
            hash.Add(e.Message);
        }

        return (count, hash.ToHashCode());
    }
}
