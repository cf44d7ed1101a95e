namespace Embers.Ops;

/// <summary>How the archives of one date are numbered.</summary>
internal enum Numbering
{
    /// <summary>The newest has the highest number.</summary>
    Max,

    /// <summary>The newest has the lowest number.</summary>
    Min,

    /// <summary>The numbers rise for ever, and nothing is deleted.</summary>
    NoMax,

    /// <summary>The newest is number 1, and the one with the last number is deleted, as in Log4j 1.</summary>
    Backups,
}

/// <summary>The archives of one rolling file. It deletes only the oldest beyond the kept count, and overwrites nothing.</summary>
internal sealed class Archives(ArchiveNames names, Place place, Action<FileProblem> report)
{
    public ArchiveNames Names => names;

    public Numbering Numbering { get; init; }

    public int First { get; init; } = 1;

    public int Last { get; init; } = 7;

    private int Kept => Last - First + 1;

    /// <summary>Makes a closed log the newest archive of a time.</summary>
    public void Add(string log, DateTimeOffset time)
    {
        if (Kept == 0)
        {
            File.Delete(log);
            return;
        }

        var numbers = names.Numbers(time);
        var number = Numbering switch
        {
            Numbering.Max => MakeRoomAtEnd(numbers, time),
            Numbering.Min => MakeRoomAtStart(numbers, numbers.Skip(Kept - 1), time),
            Numbering.Backups =>
                MakeRoomAtStart([.. numbers.Where(n => n >= First && n <= Last)], numbers.Intersect([Last]), time),
            _ => numbers.LastOrDefault() + 1,
        };
        Store(log, names.Name(time, number));
    }

    /// <summary>
    /// For a roll with nothing to archive, where Log4j makes room all the same, and may delete an archive for it.
    /// </summary>
    public void AddNothing(DateTimeOffset time)
    {
        var numbers = names.Numbers(time);
        var wouldMove = Numbering switch
        {
            Numbering.Max => numbers.Count >= Kept || numbers.LastOrDefault() >= Last,
            Numbering.Min => numbers.Count > 0,
            _ => false,
        };
        if (wouldMove)
        {
            report(
                place.Note("The file was empty when it was due to roll, so its archives keep their numbers, unlike in Log4j."));
        }
    }

    /// <summary>Moves a closed log to an archive, under another name if that one is taken.</summary>
    public void Store(string log, string archive)
    {
        if (Path.Exists(archive))
        {
            report(
                place.Warning("An archive's name was taken. Log4j would overwrite it; here the new one gets a further number."));
            archive = FreeName(archive);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(archive)!);
        var plain = ArchiveFormat.PlainName(archive);
        if (plain == archive)
        {
            File.Move(log, archive, overwrite: false);
            return;
        }

        // It is moved first, so that whoever writes next begins a new file, and a crash leaves its text in plain sight.
        if (plain != log)
        {
            plain = Path.Exists(plain) ? FreeName(plain) : plain;
            File.Move(log, plain, overwrite: false);
        }

        ArchiveFormat.Pack(plain, archive);
    }

    private static string FreeName(string taken)
    {
        var plain = ArchiveFormat.PlainName(taken);
        return Enumerable.Range(1, int.MaxValue).Select(n => $"{plain}.{n}{taken[plain.Length..]}")
            .First(name => !Path.Exists(name));
    }

    private int MakeRoomAtEnd(List<int> numbers, DateTimeOffset time)
    {
        var oldest = numbers.SkipLast(Kept - 1).ToList();
        var kept = numbers[oldest.Count..];
        oldest.ForEach(number => File.Delete(names.Name(time, number)));
        if (kept.Count == 0)
        {
            return First;
        }

        if (oldest.Count == 0 && kept[^1] < Last)
        {
            return kept[^1] + 1;
        }

        if (kept[0] > 0 && kept[^1] <= Last)
        {
            kept.ForEach(number => Renumber(time, number, number - 1));
            return Math.Min(kept[^1] + 1, Last);
        }

        // Log4j would now number an archive below 0, or put the new one among older ones.
        report(place.Warning($"The archives' numbers lay outside {First} to {Last}, so they were numbered afresh, in order."));
        var moves = kept.Select((number, index) => (From: number, To: First + index)).ToList();
        var rising = moves.Where(move => move.To > move.From).Reverse();
        foreach (var (from, to) in moves.Where(move => move.To < move.From).Concat(rising))
        {
            Renumber(time, from, to);
        }

        return First + kept.Count;
    }

    private int MakeRoomAtStart(List<int> numbers, IEnumerable<int> oldest, DateTimeOffset time)
    {
        foreach (var number in oldest)
        {
            File.Delete(names.Name(time, number));
        }

        foreach (var number in numbers.Except(oldest).Reverse())
        {
            Renumber(time, number, number + 1);
        }

        return First;
    }

    private void Renumber(DateTimeOffset time, int from, int to)
    {
        var target = names.Name(time, to);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(names.Name(time, from), target, overwrite: false);
    }
}
