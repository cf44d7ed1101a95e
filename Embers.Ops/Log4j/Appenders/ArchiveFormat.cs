using System.IO.Compression;

namespace Embers.Ops;

/// <summary>Packs a log in the format that its archive's name says.</summary>
internal static class ArchiveFormat
{
    /// <summary>Whether Log4j packs this ending, given a further library, and we do not.</summary>
    public static bool IsUnwritable(string ending) => ending.ToUpperInvariant() is ".BZ2" or ".XZ" or ".ZST" or ".PACK200";

    /// <summary>An archive's path without the ending of its compression.</summary>
    public static string PlainName(string archive) =>
        Path.GetExtension(archive).ToUpperInvariant() is ".GZ" or ".ZIP" or ".DEFLATE"
            ? archive[..archive.LastIndexOf('.')]
            : archive;

    /// <summary>The log is deleted only once the whole archive is on disk under its name.</summary>
    public static void Pack(string log, string archive)
    {
        var partial = Path.Combine(Path.GetDirectoryName(archive)!, $".embers-{Guid.NewGuid():N}.partial");
        try
        {
            using (var file = File.Create(partial))
            {
                Compress(log, archive, file);
                file.Flush(flushToDisk: true);
            }

            File.SetLastWriteTimeUtc(partial, File.GetLastWriteTimeUtc(log));
            File.Move(partial, archive, overwrite: false);
            File.Delete(log);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static void Compress(string log, string archive, Stream output)
    {
        var ending = Path.GetExtension(archive).ToUpperInvariant();
        using var source = File.OpenRead(log);
        using var zip = ending == ".ZIP" ? new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true) : null;
        using var packed = ending switch
        {
            ".ZIP" => zip!.CreateEntry(Path.GetFileName(PlainName(archive))).Open(),
            ".GZ" => new GZipStream(output, CompressionLevel.Fastest, leaveOpen: true),
            _ => new ZLibStream(output, CompressionLevel.Fastest, leaveOpen: true),
        };
        source.CopyTo(packed);
    }
}
