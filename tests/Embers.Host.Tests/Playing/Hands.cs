using System.Diagnostics;
using Embers.Testing;

namespace Embers.Host.Tests;

internal static class Hands
{
    /// <summary>
    /// Presses until something has happened, as a player would: a window may miss a press while it opens, and choices ignore
    /// input at first.
    /// </summary>
    public static Task RepeatAsync(Action press, Func<bool> hasWorked, double everySeconds = 0.3)
    {
        Stopwatch sincePress = null;
        return Wait.Until(() =>
        {
            if (hasWorked())
            {
                return true;
            }

            if (sincePress is null || sincePress.Elapsed.TotalSeconds > everySeconds)
            {
                press();
                sincePress = Stopwatch.StartNew();
            }

            return false;
        });
    }

    /// <summary>Whether the last line that a program has printed holds this text.</summary>
    public static bool LastSaid(this EmbersProcess program, string text) =>
        program.Lines is [.., var last] && last.Contains(text, StringComparison.Ordinal);
}
