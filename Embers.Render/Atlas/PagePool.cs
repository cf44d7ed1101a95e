using System.Drawing;

namespace Embers.Render;

/// <summary>
/// The pages of one kind. A frame may use only so many texels, old or new, and starts with room for all of them. So what a
/// frame shows never depends on what earlier frames left behind, and there are never more pages than <see cref="MaxPages"/>.
/// </summary>
internal sealed class PagePool(List<AtlasPage> allPages, bool isColor, int pagesPerFrame)
{
    private readonly List<AtlasPage> pages = [];
    private long texelsLeft = (long)pagesPerFrame * AtlasPage.Size * AtlasPage.Size;

    /// <summary>
    /// Shelves waste space, so a frame's texels are allowed twice their area, both in what is kept and in what is added.
    /// </summary>
    public int MaxPages => 2 * KeptPages;

    /// <summary>
    /// Whether this frame has asked for more than its budget. It then gets nothing that it has not had already.
    /// </summary>
    public bool IsSpent => texelsLeft < 0;

    private int KeptPages => 2 * pagesPerFrame;

    /// <summary>Renews the budget and empties the pages that have gone unused longest. Returns whether it emptied any.</summary>
    public bool BeginFrame()
    {
        texelsLeft = (long)pagesPerFrame * AtlasPage.Size * AtlasPage.Size;
        var excess = -KeptPages;
        foreach (var page in pages)
        {
            excess += page.IsEmpty ? 0 : 1;
        }

        for (var i = 0; i < excess; i++)
        {
            pages.Where(page => !page.IsEmpty).MinBy(page => page.UsedIn)!.Clear();
        }

        return excess > 0;
    }

    public bool TryCharge(Size size) => (texelsLeft -= AtlasPage.Cost(size)) >= 0;

    public (AtlasPage Page, Point At)? Reserve(Size size)
    {
        foreach (var page in pages.OrderBy(page => page.IsEmpty))
        {
            if (page.Reserve(size) is { } at)
            {
                return (page, at);
            }
        }

        if (pages.Count == MaxPages)
        {
            return null;
        }

        var added = new AtlasPage(allPages.Count, isColor);
        pages.Add(added);
        allPages.Add(added);
        return (added, added.Reserve(size)!.Value);
    }
}
