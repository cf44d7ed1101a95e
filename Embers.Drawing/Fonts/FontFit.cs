using System.Numerics;

namespace Embers.Render;

/// <summary>How a font definition sets a face in the line.</summary>
/// <param name="Em">Its size in logical pixels.</param>
/// <param name="Shift">How far right and down its glyphs are moved.</param>
/// <param name="Skipped">The code points that it leaves to the next font.</param>
internal sealed record FontFit(float Em, Vector2 Shift, HashSet<int>? Skipped)
{
    public static FontFit Usual { get; } = new(TextMetrics.Em, default, null);

    public bool Skips(int codePoint) => Skipped?.Contains(codePoint) == true;
}
