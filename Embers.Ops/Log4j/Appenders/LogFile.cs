namespace Embers.Ops;

/// <summary>A file that appenders write to. Those that name the same file share one of these, and take turns.</summary>
internal abstract class LogFile : IDisposable
{
    // Calendar arithmetic and file times fail at the very ends of time.
    private static readonly DateTimeOffset Latest = new(5000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Lock _gate = new();

    /// <summary>Whether it writes to this path, given with its links followed.</summary>
    public abstract bool WritesTo(string realPath);

    public void Write(ReadOnlySpan<byte> bytes, DateTimeOffset time)
    {
        var ticks = Math.Clamp(time.UtcTicks, DateTimeOffset.UnixEpoch.UtcTicks, Latest.UtcTicks);
        lock (_gate)
        {
            Append(bytes, new(ticks, TimeSpan.Zero));
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Close();
        }
    }

    protected abstract void Append(ReadOnlySpan<byte> bytes, DateTimeOffset time);

    protected abstract void Close();
}

/// <summary>A file that never rolls.</summary>
internal sealed class PlainFile(string path, bool startsEmpty) : LogFile
{
    private readonly AppendFile _file = new(path);
    private bool _mustEmpty = startsEmpty;

    public override bool WritesTo(string realPath) => RealPath.Of(path) == realPath;

    protected override void Append(ReadOnlySpan<byte> bytes, DateTimeOffset time)
    {
        if (_mustEmpty)
        {
            _file.Empty();
            _mustEmpty = false;
        }

        _file.Append(bytes);
    }

    protected override void Close() => _file.Dispose();
}
