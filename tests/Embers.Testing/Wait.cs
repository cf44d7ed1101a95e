using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Embers.Testing;

/// <summary>Waits for a condition. The limit only ends a test that has failed, so it is generous.</summary>
public static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    public static Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        Until(() => Task.FromResult(condition()), what);

    public static async Task Until(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = null)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(10))
        {
            if (waited.Elapsed > Limit)
            {
                throw new TimeoutException($"Never became true: {what}");
            }
        }
    }
}
