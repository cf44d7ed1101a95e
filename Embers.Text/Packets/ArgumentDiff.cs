using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Text;

namespace Embers.Text;

/// <summary>Finds whether one message is another with some arguments changed, so that a viewer can be sent those alone.</summary>
internal static class ArgumentDiff
{
    // A group's message changes once for many viewers. The earlier message is held as bytes, so that no chain is kept alive.
    private static readonly ConditionalWeakTable<Message, Found> Latest = [];

    /// <summary>The changed arguments; none if they alone would not give a viewer exactly the new message.</summary>
    public static ImmutableArray<(string Name, string Value)> Between(Message was, Message now)
    {
        if (Latest.TryGetValue(now, out var found) && found.From.Span.SequenceEqual(was.ToNbt().Span))
        {
            return found.Changed;
        }

        var changed = Find(was, now);
        Latest.AddOrUpdate(now, new(was.ToNbt(), changed));
        return changed;
    }

    private static ImmutableArray<(string Name, string Value)> Find(Message was, Message now)
    {
        if (now.Arguments.IsEmpty || was.Markup != now.Markup)
        {
            return [];
        }

        var next = was.ChangeArguments(now.Arguments, out var changed, out _);
        return next == now && changed.All(argument => Fits(argument.Name) && Fits(argument.Value)) ? changed : [];
    }

    // A packet's strings have 16-bit lengths, and cannot hold half of a surrogate pair.
    private static bool Fits(string text) =>
        Encoding.UTF8.GetBytes(text) is { Length: <= ushort.MaxValue } bytes && Encoding.UTF8.GetString(bytes) == text;

    private sealed record Found(ReadOnlyMemory<byte> From, ImmutableArray<(string Name, string Value)> Changed);
}
