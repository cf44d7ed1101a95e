using System.IO.Compression;
using Embers.Text;

namespace Embers.Ops;

/// <summary>A file of the output that differs from the input, and the files that it was made from.</summary>
public sealed record PackChange(string Path, IReadOnlyList<string> Sources);

/// <summary>Applies remaps to a data pack, which may be a folder or a zip, and writes the result to another folder.</summary>
public static class DataPackRewrite
{
    /// <summary>
    /// Returns what changed. A file that needs no change, or cannot be read as JSON, is copied byte for byte. The last reports
    /// are a warning for each place in the output that still names something that has moved.
    /// </summary>
    public static IReadOnlyList<PackChange> Apply(
        RemapTable remaps,
        string pack,
        string output,
        Action<FileProblem> report,
        bool dryRun = false) => Apply(remaps, pack, output, report, report, dryRun);

    internal static IReadOnlyList<PackChange> Apply(
        RemapTable remaps, string pack, string output, Action<FileProblem> report, Action<FileProblem> reportLeftover,
        bool dryRun)
    {
        try
        {
            using var zip = File.Exists(pack) ? ZipFile.OpenRead(pack) : null;
            var input = zip is null ? PackInput.OfFolder(pack) : PackInput.OfZip(zip, pack);
            var folder = new OutputFolder(output, pack);
            var plan = new PackPlan(remaps, input, pack, report).Make();
            folder.Check(plan.Files.Keys, report);
            var leftovers = new Leftovers(remaps, reportLeftover);
            foreach (var (path, open) in plan.Files)
            {
                if (!dryRun)
                {
                    folder.Write(path, open);
                }

                leftovers.Search(Path.Combine(output, path), open, isTag: DataFile.Parse(path)?.Kind == DataKind.Tag);
            }

            return plan.Changes;
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException(
                $"{pack}: a data pack is a folder or a zip, and this cannot be read as a zip. {e.Message}",
                e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new EmbersException($"Could not rewrite {pack} into {output}: {e.Message}", e);
        }
    }
}
