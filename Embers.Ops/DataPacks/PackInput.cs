using System.IO.Compression;
using Embers.Text;

namespace Embers.Ops;

/// <summary>The files of a data pack, by their paths in it.</summary>
internal static class PackInput
{
    private const int MostMebibytes = 32;

    public static Dictionary<string, Func<Stream>> OfFolder(string pack) => Directory.Exists(pack)
        ? Directory.EnumerateFiles(pack, "*", SearchOption.AllDirectories).ToDictionary(
            path => Path.GetRelativePath(pack, path).Replace(Path.DirectorySeparatorChar, '/'),
            path => (Func<Stream>)(() => File.OpenRead(path)))
        : throw new EmbersException($"{pack}: there is no such data pack.");

    public static Dictionary<string, Func<Stream>> OfZip(ZipArchive zip, string pack) => zip.Entries
        .GroupBy(entry => entry.FullName.Replace('\\', '/'))
        .Where(entries => !entries.Key.EndsWith('/'))
        .ToDictionary(
            entries => Path.IsPathRooted(entries.Key) || entries.Key.Split('/').Contains("..")
                ? throw new EmbersException($"{pack}: the entry '{entries.Key}' points outside the pack.")
                : entries.Key,
            entries => (Func<Stream>)entries.Last().Open);

    /// <summary>Null, with a report, for a file that is too large to hold.</summary>
    public static byte[]? ReadAll(Func<Stream> open, string name, Action<FileProblem> report)
    {
        using var stream = open();
        using var bytes = new MemoryStream();
        Span<byte> block = stackalloc byte[16 * 1024];
        for (var read = stream.Read(block); read > 0; read = stream.Read(block))
        {
            if (bytes.Length + read > MostMebibytes << 20)
            {
                report(new Place(name, 0).Warning($"It is over {MostMebibytes} MiB, so the ids in it are not looked at."));
                return null;
            }

            bytes.Write(block[..read]);
        }

        return bytes.ToArray();
    }
}
