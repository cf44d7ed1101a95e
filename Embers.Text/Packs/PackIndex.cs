namespace Embers.Text;

/// <summary>
/// The assets of all the packs at one moment. An id is only ever looked up in this list, and never made into a path, which is why
/// none can reach outside a pack.
/// </summary>
internal sealed class PackIndex(IReadOnlyList<PackFile> files)
{
    private readonly ILookup<string, int> _byPath = Enumerable.Range(0, files.Count).ToLookup(i => files[i].Path);

    public static PackIndex Empty { get; } = new([]);

    /// <summary>Earlier packs first, and in order of name within each.</summary>
    public IReadOnlyList<PackFile> Files => files;

    /// <summary>The files at any of these paths, the winner first. The rest stand in if it is broken.</summary>
    public IEnumerable<PackFile> Find(string? space, params string[] paths) =>
        paths
            .SelectMany(path => _byPath[path])
            .OrderDescending()
            .Select(i => files[i])
            .Where(file => space is null || file.Namespace == space);
}
