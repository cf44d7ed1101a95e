namespace Embers.Ops;

/// <summary>
/// A rolling file with no name of its own: it is written under the name of its archive, and packed when it rolls.
/// </summary>
/// <param name="policy">When it rolls.</param>
/// <param name="archives">Its names.</param>
/// <param name="mostFiles">How many files of one date are kept, the open one included.</param>
/// <param name="fail">Told why a file could not be packed or deleted.</param>
internal sealed class DirectRollingFile(RollingPolicy policy, Archives archives, int mostFiles, Action<string> fail) : LogFile
{
    private AppendFile? _file;
    private DateTimeOffset _named;
    private DateTimeOffset _periodEnd;
    private int _number;

    private string Archive => archives.Names.Name(_named, _number);

    public override bool WritesTo(string realPath) => _file is not null && RealPath.Of(_file.Path) == realPath;

    protected override void Append(ReadOnlySpan<byte> bytes, DateTimeOffset time)
    {
        if (_file is null || time >= _periodEnd)
        {
            _periodEnd = policy.Period?.EndAfter(time) ?? DateTimeOffset.MaxValue;
            Roll(time, isFull: false);
        }

        if (_file!.Length > policy.MaxSize && archives.Names.HasNumber)
        {
            Roll(time > _named ? time : _named, isFull: true);
        }

        _file.Append(bytes);
    }

    protected override void Close() => _file?.Dispose();

    private void Roll(DateTimeOffset time, bool isFull)
    {
        var isStart = _file is null;
        Guarded(Pack);
        var numbers = archives.Names.Numbers(time, alsoPlain: true);
        var last = numbers.LastOrDefault(1);
        var isSameDate = !isStart && archives.Names.Name(time, 1) == archives.Names.Name(_named, 1);
        Open(time, last);

        var isPacked = _file!.Path != Archive && File.Exists(Archive);
        var rollsAtStart = isStart && _file.Length >= policy.StartSize;
        if (archives.Names.HasNumber && ((isFull && isSameDate) || isPacked || rollsAtStart))
        {
            Guarded(Pack);
            Open(time, last + 1);
        }

        Guarded(() => DeleteOldest(numbers));
    }

    private void Open(DateTimeOffset time, int number)
    {
        _named = time;
        _number = number;
        _file = new(ArchiveFormat.PlainName(Archive));
    }

    private void Pack()
    {
        _file?.Dispose();
        if (_file is { Length: > 0 } && _file.Path != Archive)
        {
            archives.Store(_file.Path, Archive);
        }
    }

    private void DeleteOldest(List<int> numbers)
    {
        foreach (var number in numbers.Where(number => number < _number).SkipLast(mostFiles - 1))
        {
            var archive = archives.Names.Name(_named, number);
            File.Delete(archive);
            File.Delete(ArchiveFormat.PlainName(archive));
        }
    }

    private void Guarded(Action change)
    {
        try
        {
            change();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            fail(e.Message);
        }
    }
}
