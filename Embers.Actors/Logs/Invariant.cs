using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Embers.Actors;

/// <summary>
/// Checks that also run in a release build. One that fails stops its audience's actor before a wrong answer can leave, and the
/// next request wakes the audience from its logs.
/// </summary>
internal static class Invariant
{
    public static void Check([DoesNotReturnIf(false)] bool holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        if (!holds)
        {
            throw new UnreachableException($"An invariant of the engine does not hold: {what}");
        }
    }
}
