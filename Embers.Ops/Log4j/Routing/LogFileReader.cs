namespace Embers.Ops;

/// <summary>Makes the file of an appender, with its way of rolling. Appenders that name one file share it.</summary>
internal sealed class LogFileReader(Log4jOptions options, bool isVersion1, Action<FileProblem> report)
{
    public static readonly string[] Plain = ["File", "RandomAccessFile", "MemoryMappedFile", "FileAppender"];
    public static readonly string[] Rolling =
        ["RollingFile", "RollingRandomAccessFile", "RollingFileAppender", "DailyRollingFileAppender"];

    private const long UsualSize = 10 << 20;

    private readonly Dictionary<string, LogFile> _files = [];

    public LogFile Read(Element appender)
    {
        var key = isVersion1 ? "File" : "fileName";
        var isDirect = !isVersion1 && appender.Is(Rolling) && string.IsNullOrEmpty(appender[key]);
        var path = FullPath(isDirect ? appender.Required("filePattern") : FileName(appender, key));
        var startsEmpty = !appender.Flag("append", true);
        LogFile file = appender switch
        {
            _ when isDirect => Direct(appender),
            _ when appender.Is(Plain) => new PlainFile(path, startsEmpty),
            _ when isVersion1 => RollingOfVersion1(appender, path, startsEmpty),
            _ => new RollingFile(path, PolicyOf(appender, out var names), ArchivesOf(appender, names), RollFailure(appender))
            {
                StartsEmpty = startsEmpty,
            },
        };

        var identity = IdentityOf(path);
        if (!_files.TryAdd(identity, file) && file is not PlainFile)
        {
            report(appender.Place.Warning($"An earlier appender writes to {path} too, and its way of rolling holds for both."));
        }

        return _files[identity];
    }

    private static string IdentityOf(string path)
    {
        try
        {
            return RealPath.Of(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The first write names the cause.
            return path;
        }
    }

    // A file is named once, so a lookup that was put off gets the time of loading.
    private string FileName(Element appender, string key)
    {
        var context = ContextOf(appender, key);
        var name = appender.Required(key);
        var filled = EntryLookups.Parse(name, context).Format(new(Severity.Info, "", "") { Time = options.Clock.GetUtcNow() });
        if (filled.Contains("${ctx:", StringComparison.Ordinal))
        {
            context.Warn($"A file's name cannot depend on an entry, so it is '{filled}' as it stands.");
        }

        return filled;
    }

    private string FullPath(string path)
    {
        // No file system takes NUL, and an entry must not be lost for it.
        path = path.Length == 0 ? "_" : path.Replace('\0', '_');
        return Path.GetFullPath(options.RootFolder is { } root
            ? Path.Join([root, .. path.Split('/', '\\', ':').Where(part => part is not ("" or ".."))])
            : path);
    }

    private PatternContext ContextOf(Element appender, string key) =>
        new(isVersion1 ? Dialect.Version1 : Dialect.Version2, appender.PlaceOf(key), report);

    private Action<string> RollFailure(Element appender) =>
        cause => report(appender.Place.Error($"The file of '{appender["name"]}' cannot be rolled, and goes on growing: {cause}"));

    private RollingFile RollingOfVersion1(Element appender, string path, bool startsEmpty)
    {
        var isDaily = appender.Is("DailyRollingFileAppender");
        var ending = isDaily ? $"%d{{{appender["DatePattern"] ?? "'.'yyyy-MM-dd"}}}" : ".%i";
        var context = ContextOf(appender, "DatePattern");
        var fileName = FileName(appender, "File");
        var names = new ArchiveNames(ending, text => FullPath(fileName + text), context);
        var policy = isDaily
            ? new RollingPolicy { Period = PeriodOf(names, null, context) }
            : new RollingPolicy { FullSize = Math.Max(1, appender.Bytes("MaxFileSize", UsualSize)) };
        var archives = new Archives(names, appender.Place, report)
        {
            Numbering = Numbering.Backups,
            Last = isDaily ? 1 : appender.Number("MaxBackupIndex", 1),
        };
        return new(path, policy, archives, RollFailure(appender)) { StartsEmpty = startsEmpty };
    }

    private DirectRollingFile Direct(Element appender)
    {
        var policy = PolicyOf(appender, out var names);
        var strategy = appender.TakeFirst("DirectWriteRolloverStrategy");
        strategy?.Ignore("compressionLevel");
        var mostFiles = strategy?.Number("maxFiles", int.MaxValue) ?? int.MaxValue;
        return new(policy, new(names, appender.Place, report), mostFiles < 2 ? 7 : mostFiles, RollFailure(appender));
    }

    private RollingPolicy PolicyOf(Element appender, out ArchiveNames names)
    {
        var context = ContextOf(appender, "filePattern");
        var pattern = appender.Required("filePattern");
        names = new ArchiveNames(pattern, FullPath, context);
        string[] kinds = ["SizeBasedTriggeringPolicy", "TimeBasedTriggeringPolicy", "OnStartupTriggeringPolicy"];
        var given = appender.Take("Policies").Prepend(appender).SelectMany(group => group.Take(kinds)).ToList();
        if (given.Count == 0)
        {
            report(
                appender.Place.Warning($"'{appender["name"]}' has no triggering policy that is known here, so it never rolls."));
        }

        var policy = new RollingPolicy();
        foreach (var element in given)
        {
            policy = element.Kind.ToUpperInvariant() switch
            {
                "SIZEBASEDTRIGGERINGPOLICY" =>
                    policy with { MaxSize = element.Bytes("size", UsualSize), AsksSizeFirst = policy.Period is null },
                "TIMEBASEDTRIGGERINGPOLICY" => policy with { Period = PeriodOf(names, element, context) },
                _ => policy with { StartSize = element.Bytes("minSize", 1) },
            };
        }

        return policy;
    }

    private static RollingPeriod? PeriodOf(ArchiveNames names, Element? policy, PatternContext context)
    {
        var interval = Math.Max(1, policy?.Number("interval", 1) ?? 1);
        var isAligned = policy?.Flag("modulate", false) ?? false;
        if (names.Date is { Unit: { } unit } date)
        {
            return new(unit, date.Zone, interval, isAligned);
        }

        context.Warn("The archives' names have no date, so the file does not roll by time.");
        return null;
    }

    private Archives ArchivesOf(Element appender, ArchiveNames names)
    {
        var strategy = appender.TakeFirst("DefaultRolloverStrategy") ?? new("DefaultRolloverStrategy", appender.Place);
        strategy.Ignore("compressionLevel");
        var first = Math.Max(1, strategy.Number("min", 1));
        return new(names, appender.Place, report)
        {
            Numbering = strategy.Choice<FileIndex>("fileIndex", FileIndex.Min) switch
            {
                FileIndex.Min => Numbering.Min,
                FileIndex.Nomax => Numbering.NoMax,
                _ => Numbering.Max,
            },
            First = first,
            Last = Math.Max(first, strategy.Number("max", 7)),
        };
    }

    private enum FileIndex
    {
        Max,
        Min,
        Nomax,
    }
}
