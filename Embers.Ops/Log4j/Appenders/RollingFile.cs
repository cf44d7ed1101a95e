namespace Embers.Ops;

/// <summary>
/// A file of one name, which is moved to an archive when it rolls. Time only goes forwards: an entry that is older than the
/// file's period is written into it.
/// </summary>
/// <param name="path">Its full path.</param>
/// <param name="policy">When it rolls.</param>
/// <param name="archives">Where it goes.</param>
/// <param name="fail">Told why a roll failed. The file then goes on growing.</param>
internal sealed class RollingFile(string path, RollingPolicy policy, Archives archives, Action<string> fail) : LogFile
{
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(2);

    private readonly AppendFile _file = new(path);
    private DateTimeOffset? _newest;
    private DateTimeOffset _periodEnd = DateTimeOffset.MaxValue;
    private long _sizeAtFailure;

    public bool StartsEmpty { get; init; }

    private long Size => _file.Length - _sizeAtFailure;

    public override bool WritesTo(string realPath) => RealPath.Of(path) == realPath;

    protected override void Append(ReadOnlySpan<byte> bytes, DateTimeOffset time)
    {
        _newest ??= Start(time);
        var isTooLarge = policy.MaxSize < long.MaxValue && Size > policy.MaxSize;
        if (time >= _periodEnd && !(isTooLarge && policy.AsksSizeFirst))
        {
            Roll(time);
            _periodEnd = policy.Period!.EndAfter(time);
        }
        else if (isTooLarge)
        {
            Roll(time);
        }

        _file.Append(bytes);
        _newest = time > _newest ? time : _newest;
        if (policy.FullSize < long.MaxValue && Size >= policy.FullSize)
        {
            Roll(time);
            _file.Append([]);
        }
    }

    // The file's time is how the next start knows its period, so for an old log that is being routed it is that of the entries.
    protected override void Close()
    {
        _file.Dispose();
        try
        {
            if (_newest is { } newest && File.Exists(path)
                && (newest - File.GetLastWriteTimeUtc(path)).Duration() > ClockTolerance)
            {
                File.SetLastWriteTimeUtc(path, newest.UtcDateTime);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Only a file's owner may set its time. It then rolls later, and nothing is lost.
        }
    }

    /// <summary>Takes over the file of an earlier run, and returns the time of its newest entry.</summary>
    private DateTimeOffset Start(DateTimeOffset time)
    {
        var size = _file.Length;
        var written = size > 0 ? File.GetLastWriteTimeUtc(path) : time;
        _periodEnd = policy.Period?.EndAfter(written) ?? DateTimeOffset.MaxValue;
        if (size >= policy.StartSize)
        {
            Roll(written);
        }
        else if (StartsEmpty)
        {
            _file.Empty();
        }

        return written;
    }

    private void Roll(DateTimeOffset time)
    {
        var named = policy.Period?.LastUnit(_periodEnd) ?? time;
        Close();
        try
        {
            if (_file.Length > 0)
            {
                archives.Add(path, named);
            }
            else
            {
                archives.AddNothing(named);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            fail(e.Message);
        }

        // After a failure it is tried again when the file has grown as much again, and not for every entry.
        _sizeAtFailure = _file.Length;
    }
}
