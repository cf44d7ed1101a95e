using System.IO.Compression;
using System.IO.Enumeration;

namespace Embers.Text;

/// <summary>Lists what a folder or a zip holds.</summary>
internal static class PackListing
{
    private static readonly EnumerationOptions Everything = new() { RecurseSubdirectories = true, AttributesToSkip = 0 };

    /// <summary>Every file that the pack is made of, with what changes when it is saved. It opens none of them.</summary>
    public static List<DiskFile> Scan(string pack)
    {
        try
        {
            if (File.Exists(pack))
            {
                var zip = File.ResolveLinkTarget(pack, returnFinalTarget: true) as FileInfo ?? new FileInfo(pack);
                return [new DiskFile(pack, zip.Length, zip.LastWriteTimeUtc, IsLink: false)];
            }

            var files = new FileSystemEnumerable<DiskFile>(
                pack,
                (ref entry) => new(entry.ToSpecifiedFullPath(), entry.Length, entry.LastWriteTimeUtc, IsLink(ref entry)),
                Everything)
            {
                ShouldRecursePredicate = (ref entry) => !IsLink(ref entry) && IsAsset(ref entry),
                ShouldIncludePredicate = (ref entry) => (!entry.IsDirectory || IsLink(ref entry)) && IsAsset(ref entry),
            };
            return [.. files.OrderBy(file => file.Path, StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It has gone or is being replaced. The next scan will tell.
            return [];
        }
    }

    public static List<PackFile> List(string pack, List<DiskFile> scanned, Action<string> warn)
    {
        List<PackFile> files;
        try
        {
            files = File.Exists(pack) ? ListZip(pack) : ListFolder(pack, scanned, warn);
        }
        catch (Exception e) when (e is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            var cause = e is InvalidDataException ? "this is not a zip, or it is damaged." : e.Message;
            warn($"{pack}: {cause} The pack is skipped.");
            return [];
        }

        if (files.Count == 0)
        {
            warn(
                $"{pack}: there are no presets, fonts, languages or textures here. A pack keeps them under assets/<namespace>/.");
        }

        return files;
    }

    /// <summary>The pack's files that are neither listed nor hidden, by their paths from its root.</summary>
    public static List<string> Unread(string pack, IEnumerable<PackFile> listed)
    {
        try
        {
            var read = listed.Select(file => file.Entry ?? Path.GetRelativePath(pack, file.Source));
            var all = File.Exists(pack) ? EntriesOf(pack) : FilesUnder(pack);
            return
            [
                .. all.Except(read)
                    .Select(name => name.Replace('\\', '/'))
                    .Where(name => !name.EndsWith('/') && !name.Split('/').Any(part => part.StartsWith('.')))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (Exception e) when (e is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // Listing the pack has given the cause.
            return [];
        }
    }

    private static List<string> EntriesOf(string pack)
    {
        using var zip = ZipFile.OpenRead(pack);
        return [.. zip.Entries.Select(entry => entry.FullName).Order(StringComparer.Ordinal)];
    }

    private static List<string> FilesUnder(string pack) =>
    [
        .. new FileSystemEnumerable<string>(pack, (ref entry) => Path.GetRelativePath(pack, entry.ToFullPath()), Everything)
        {
            ShouldRecursePredicate = (ref entry) => !IsLink(ref entry) && !entry.FileName.StartsWith('.'),
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsLink(ref entry),
        },
    ];

    private static bool IsLink(ref FileSystemEntry entry) =>
        entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entry.ToFileSystemInfo().LinkTarget is not null;

    private static bool IsAsset(ref FileSystemEntry entry) => entry.Directory.Length > entry.RootDirectory.Length
        ? !entry.FileName.StartsWith('.')
        : entry.FileName.Equals(entry.IsDirectory ? "assets" : "theme.json", StringComparison.OrdinalIgnoreCase);

    private static List<PackFile> ListFolder(string pack, List<DiskFile> scanned, Action<string> warn)
    {
        List<PackFile> files = [];
        foreach (var found in scanned)
        {
            if (found.IsLink)
            {
                warn($"{found.Path}: this is a link, which could lead out of the pack. It is skipped.");
            }
            else if (PackFile.At(found.Path, null, Path.GetRelativePath(pack, found.Path)) is { } file)
            {
                files.Add(file);
            }
        }

        return files;
    }

    private static List<PackFile> ListZip(string pack)
    {
        var names = EntriesOf(pack);
        var files = names.Select(name => PackFile.At(pack, name, name)).OfType<PackFile>().ToList();

        // People often zip the pack's folder, and not what is in it.
        PackFile? InFolder(string name) => PackFile.At(pack, name, name[(name.AsSpan().IndexOfAny('/', '\\') + 1)..]);
        return files.Count > 0 ? files : [.. names.Select(InFolder).OfType<PackFile>()];
    }
}

internal readonly record struct DiskFile(string Path, long Length, DateTimeOffset Written, bool IsLink);
