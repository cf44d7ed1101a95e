using System.Text;
using Embers.Actors;
using Embers.Ops;
using Embers.Text;

namespace Embers.Fuzz;

/// <summary>The readers of an operator's files. Whatever they write goes under one scratch folder.</summary>
internal static class OperatorTargets
{
    private static readonly LogEntry Entry = new(Severity.Error, "shop.till.Drawer", "jammed\nagain")
    {
        Time = DateTimeOffset.UnixEpoch.AddYears(50),
        Marker = "M",
        Exception = "a.BadException: stuck\n\tat a.B.c(B.java:7)",
    };

    private static string Folder => field ??= Directory.CreateTempSubdirectory("embers-fuzz").FullName;

    public static void Log(byte[] bytes)
    {
        try
        {
            using var output = new MemoryStream();
            LogFiles.Filter(new MemoryStream(bytes), output, LogRules.Load([], Ignore));
            _ = LogFiles.Read(new MemoryStream(bytes)).Count();
            Require(
                bytes is [0x1F, 0x8B, ..] || output.ToArray().AsSpan().SequenceEqual(bytes), "With no rules, the log changed.");
        }
        catch (InvalidDataException)
        {
            // This is how a damaged log is refused.
        }
    }

    public static void Log4j(byte[] bytes)
    {
        var logs = Directory.CreateDirectory(Path.Combine(Folder, "logs"));
        var options = new Log4jOptions { Out = TextWriter.Null, Error = TextWriter.Null, RootFolder = logs.FullName };
        using (var router = Log4jRouter.Parse(Log4jFile.Decode(bytes, "file"), "file", Ignore, options))
        {
            router.Write(Entry);
            router.Write(Entry with { Time = Entry.Time.AddDays(40) });
        }

        logs.Delete(recursive: true);
    }

    public static void Layout(byte[] bytes)
    {
        foreach (var dialect in Enum.GetValues<Dialect>())
        {
            new PatternLayout(new(dialect, default, Ignore)).Parse(Encoding.UTF8.GetString(bytes))(Entry);
        }
    }

    public static void DataPack(byte[] bytes)
    {
        Write("remapids/remaps/a.json", """
            { "remaps": [
              { "source": "a:*", "target": "b:*" }, { "source": "#a:x", "target": "b:x" }, { "source": "#a:y", "target": "#b:y" }
            ] }
            """u8.ToArray());
        var remaps = RemapTable.Load(Folder, Ignore);
        string[] kinds = ["recipe", "loot_table", "advancement", "tags/item"];
        var files = kinds.ToDictionary(kind => $"data/a/{kind}/y.json", _ => (Func<Stream>)(() => new MemoryStream(bytes)));
        files["data/a/structure/y.nbt"] = () => new MemoryStream(bytes);
        foreach (var (path, open) in new PackPlan(remaps, files, "pack", Ignore).Make().Files)
        {
            new Leftovers(remaps, Ignore).Search(path, open, isTag: false);
        }
    }

    /// <summary>The mod's settings and the log rules, as both JSON and TOML.</summary>
    public static void Settings(byte[] bytes)
    {
        LogRules.Load([Write("emberstextapi-common.toml", bytes), Write("emberstextapi-server.json", bytes)], Ignore);
        var hocon = ModSettings.Load(Folder, () => ["wave"], Ignore).ToHocon();
        Require(Record(() => ReadHocon(hocon)) is null, "The mod's settings give HOCON that cannot be read.");
    }

    public static void Hocon(byte[] bytes)
    {
        // Includes would read the machine's files.
        var text = Encoding.UTF8.GetString(bytes).Replace("/", "", StringComparison.Ordinal);
        var document = ReadHocon(text);
        document.ToConfig();
        Require(ReadHocon(document.Text).Text == document.Text, "The resolved settings read as something else.");
    }

    private static HoconDocument ReadHocon(string text) =>
        HoconDocument.Read([(text, Path.Combine(Folder, "embers.conf"))], name => name == "SET" ? "7" : null, _ => { });

    private static EmbersException Record(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (EmbersException e)
        {
            return e;
        }
    }

    private static string Write(string name, byte[] bytes)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, bytes);
        return path;
    }

    private static void Ignore(FileProblem problem)
    {
    }

    private static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException(what);
        }
    }
}
