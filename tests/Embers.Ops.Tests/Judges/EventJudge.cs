using System.IO.Compression;

namespace Embers.Ops.Tests;

/// <summary>Sends the same entries, with their own times, through the same files in Embers and in the real Log4j.</summary>
public abstract class EventJudge : Files
{
    protected const string Trace =
        "java.lang.IllegalStateException: stuck: fast\n\tat shop.till.Drawer.open(Drawer.java:7)\n"
        + "\tat shop.Main.main(Main.java:3)";

    /// <summary><c>EMBERS_JUDGE_SEED</c> draws other cases.</summary>
    protected Random Random { get; } =
        new(int.TryParse(Environment.GetEnvironmentVariable("EMBERS_JUDGE_SEED"), out var seed) ? seed : 5);

    protected static Task<string[]> AskAsync(int version, params string[] args) => version == 1
        ? Java.RunAsync("Log4j1EventJudge", ["log4j-1.2"], args)
        : Java.RunAsync("Log4j2EventJudge", ["log4j-api", "log4j-core"], args);

    /// <summary>A file's text, unpacked as its name says.</summary>
    public static string TextOf(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new StreamReader(Path.GetExtension(path) switch
        {
            ".gz" => new GZipStream(file, CompressionMode.Decompress),
            ".zip" => new ZipArchive(file).Entries.Single().Open(),
            ".deflate" => new ZLibStream(file, CompressionMode.Decompress),
            _ => file,
        });
        return reader.ReadToEnd();
    }

    protected T One<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    /// <summary>Runs one case in Embers, a router to each run, and leaves its files for the judge.</summary>
    protected void Run(int n, string extension, string settings, params List<LogEntry>[] runs)
    {
        var file = Folder.Write($"{n}.{extension}", settings);
        var options = new Log4jOptions { Properties = new Dictionary<string, string> { ["out"] = Folder["ours"] } };
        List<string> lines = [];
        var newest = 0L;
        foreach (var entries in runs)
        {
            if (lines.Count > 0)
            {
                lines.Add($"restart|{newest}");
            }

            using var router = Log4jRouter.Load(file, Report, options);
            entries.ForEach(router.Write);
            lines.AddRange(entries.Select(Line));
            newest = Math.Max(newest, entries.Max(entry => entry.Time).ToUnixTimeMilliseconds());
        }

        File.WriteAllLines(Folder[$"{n}.entries"], lines);
    }

    private static string Line(LogEntry entry) => string.Join(
        '|',
        entry.Time.ToUnixTimeMilliseconds(),
        entry.Level,
        entry.Logger,
        entry.Thread,
        entry.Marker,
        entry.Context.GetValueOrDefault("user"),
        entry.Message.Replace("\n", @"\n"),
        entry.Exception is null ? "" : "thrown");
}
