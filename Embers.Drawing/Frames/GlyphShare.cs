using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Shares a frame's glyph budget among its messages, so that a huge one is cut and the short ones beside it are not.
/// </summary>
internal static class GlyphShare
{
    /// <summary>The most characters that any one message may draw. It depends on the screen alone, and seldom changes.</summary>
    public static int Of(Screen screen, DateTimeOffset at, int budget)
    {
        var share = budget;
        while (share > 1 && Total(screen, at, share) > budget)
        {
            share = 1 << BitOperations.Log2((uint)share - 1);
        }

        return share;
    }

    public static bool Shows(this ScreenMessage message, DateTimeOffset at) =>
        message.OpenedAt <= at && !(message.ExpiresAt <= at);

    private static long Total(Screen screen, DateTimeOffset at, int share)
    {
        long total = 0;
        foreach (var message in screen.Messages)
        {
            total += message.Shows(at) ? Math.Min(share, message.Text.Length) : 0;
        }

        return total;
    }
}
