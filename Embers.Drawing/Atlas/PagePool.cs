using System.Drawing;

namespace Embers.Render;

/// <summary>
/// The pages of one kind. A frame may use only so many texels, old or new, and starts with room for all of them. So what a
/// frame shows never depends on what earlier frames left behind, and there are never more pages than <see cref="MaxPages"/>.
/// </summary>
internal sealed class PagePool(bool isColor, int pagesPerFrame)
{
    private readonly List<AtlasPage> _pages = [];
    private long _texelsLeft = (long)pagesPerFrame * AtlasPage.Size * AtlasPage.Size;

    /// <summary>
    /// Shelves waste space, so a frame's texels are allowed twice their area, both in what is kept and in what is added.
    /// </summary>
    public int MaxPages => 2 * KeptPages;

    /// <summary>
    /// Whether this frame has asked for more than its budget. It then gets nothing that it has not had already.
    /// </summary>
    public bool IsSpent => _texelsLeft < 0;

    public int PageCount => _pages.Count;

    private int KeptPages => 2 * pagesPerFrame;

    /// <summary>Renews the budget and empties the pages that have gone unused longest. Returns whether it emptied any.</summary>
    public bool BeginFrame()
    {
        _texelsLeft = (long)pagesPerFrame * AtlasPage.Size * AtlasPage.Size;
        var excess = -KeptPages;
        foreach (var page in _pages)
        {
            excess += page.IsEmpty ? 0 : 1;
        }

        for (var i = 0; i < excess; i++)
        {
            _pages.Where(page => !page.IsEmpty).MinBy(page => page.UsedIn)!.Clear();
        }

        return excess > 0;
    }

    public bool TryCharge(Size size)
    {
        _texelsLeft -= AtlasPage.Cost(size);
        return !IsSpent;
    }

    public (AtlasPage Page, Point At)? Reserve(Size size)
    {
        foreach (var page in _pages.OrderBy(page => page.IsEmpty))
        {
            if (page.Reserve(size) is { } at)
            {
                return (page, at);
            }
        }

        if (_pages.Count == MaxPages)
        {
            return null;
        }

        var added = new AtlasPage(isColor);
        _pages.Add(added);
        return (added, added.Reserve(size)!.Value);
    }
}
