namespace Embers.Render;

/// <summary>What a font's name stands for: families, of which the first that has a character draws it. For one thread.</summary>
internal sealed class FontStack(FontFamily[] families)
{
    private readonly HashSet<FontFamily?> _members = [.. families];

    // A pack may have a provider for each of a thousand icons.
    private readonly Dictionary<int, FontFamily?> _covering = [];

    public IReadOnlyList<FontFamily> Families => families;

    /// <summary>The family for what Embers writes itself, such as a count or a hyphen.</summary>
    public FontFamily Latin => Covering('a') ?? families[0];

    public bool Has(FontFamily? family) => _members.Contains(family);

    public FontFamily? Covering(int codePoint)
    {
        if (!_covering.TryGetValue(codePoint, out var found))
        {
            found = Search(codePoint);
            _covering[codePoint] = found;
        }

        return found;
    }

    private FontFamily? Search(int codePoint) => Array.Find(families, family => family.Regular.Covers(codePoint));
}
