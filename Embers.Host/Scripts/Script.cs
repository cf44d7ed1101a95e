using System.Collections.Immutable;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>A script, read whole. It may be run only if it has no <see cref="Errors"/>.</summary>
/// <param name="Steps">What it sends, in order.</param>
/// <param name="Ticks">The sum of its waits.</param>
/// <param name="Errors">The lines that cannot be run.</param>
/// <param name="Warnings">What was assumed, such as that a condition holds. Warnings about markup are on the messages.</param>
/// <param name="Skipped">The lines that are the game's own commands.</param>
internal sealed record Script(
    ImmutableArray<ScriptStep> Steps,
    long Ticks,
    ImmutableArray<ScriptRemark> Errors,
    ImmutableArray<ScriptRemark> Warnings,
    ImmutableArray<ScriptRemark> Skipped)
{
    /// <param name="path">The file.</param>
    /// <param name="player">Whom <c>@p</c> and <c>@s</c> mean.</param>
    /// <param name="markup">How markup is parsed.</param>
    /// <param name="start">When it will start.</param>
    /// <param name="arguments">The values of <c>{name}</c> in markup and of <c>$(name)</c> in a macro line.</param>
    public static Script Read(
        string path, string? player, MarkupOptions markup, DateTimeOffset start, params (string Name, string Value)[] arguments)
    {
        var isFunction = path.EndsWith(".mcfunction", StringComparison.OrdinalIgnoreCase);
        return new ScriptParser(isFunction, player, markup, arguments) { Start = start }.Parse(TextFile.Read(path));
    }
}

/// <summary>A command, and the tick after the script's start at which it is sent.</summary>
internal sealed record ScriptStep(int Line, long Tick, Command Command);

/// <summary>One sentence about one line.</summary>
internal sealed record ScriptRemark(int Line, string Message);
