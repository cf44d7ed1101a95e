using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers replay --against</c>: lists the messages that other packs would change, and writes their pictures.</summary>
internal static class AgainstReport
{
    public const string UsualFolder = "replay-changes";

    public static async Task<int> RunAsync(
        RunContext run, PackComparison comparison, IAsyncEnumerable<ChangedMessage> changes, string folder)
    {
        var count = 0;
        using var table = new Table(run, "#", "AT", "ID", "CHANGE");
        await foreach (var changed in changes)
        {
            count++;
            var name = FormattableString.Invariant($"{count:D3}");
            Directory.CreateDirectory(folder);
            WholeFile.Write(Path.Combine(folder, $"{name}-was.png"), file => file.Write(changed.WasPng.Span));
            WholeFile.Write(Path.Combine(folder, $"{name}-now.png"), file => file.Write(changed.NowPng.Span));
            var change = changed.Was == changed.Now ? "looks different" : $"now reads {Quote(changed.Now)}";
            table.Add(name, Wording.Instant(changed.At), changed.Id, $"{Quote(changed.Was)} {change}");
        }

        table.Flush();
        if (comparison.Doubt is { } doubt)
        {
            run.Warn(doubt);
        }

        var compared = Wording.Count(comparison.Compared, "picture");
        if (count > 0)
        {
            throw new EmbersException($"{count} of {compared} would look different. Each pair is in {folder}.");
        }

        run.Note(comparison.Compared > 0
            ? $"Compared {compared}: none would look different."
            : throw new EmbersException("Nothing was on the screen in that span, so nothing was compared."));
        return ExitCode.Done;
    }

    private static string Quote(string text) => $"\"{Wording.Shorten(text, 60)}\"";
}
