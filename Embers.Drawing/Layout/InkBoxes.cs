using System.Collections.Concurrent;
using System.Drawing;
using System.Runtime.CompilerServices;

namespace Embers.Render;

/// <summary>Remembers the boxes of a font's glyphs, which are slow to ask the font library for. Safe across threads.</summary>
internal static class InkBoxes
{
    private static readonly ConditionalWeakTable<Font, ConcurrentDictionary<int, RectangleF>> Known = [];

    public static RectangleF Ink(this Font font, int glyph) =>
        Known.GetOrCreateValue(font).GetOrAdd(glyph, static (id, font) => font.Bounds(id), font);
}
