using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Gathers warnings. They are stored with the message, so there is a limit to how many.</summary>
internal sealed class WarningList
{
    public const int Capacity = 100;
    private const int QuotedLength = 40;

    private List<MessageWarning>? _warnings;

    /// <summary>How many were added, kept or not.</summary>
    public int Count { get; private set; }

    /// <summary>Whether another would be dropped, so that the work of wording it can be saved.</summary>
    public bool IsFull => Count > Capacity;

    /// <summary>A sender's text, made short and safe to print.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..MessageLimits.FittingLength(text, QuotedLength)].ToArray();
        for (var i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? '\uFFFD' : shown[i];
        }

        return $"'{shown.AsSpan()}{(shown.Length < text.Length ? "…" : "")}'";
    }

    public void Add(string message) => Add(0, 0, message);

    public void Add(int offset, int length, string message)
    {
        if (Count <= Capacity)
        {
            _warnings ??= [];
            _warnings.Add(new(offset, length, Count < Capacity ? message : "There are more warnings than are listed."));
        }

        Count++;
    }

    public ImmutableArray<MessageWarning> ToImmutable() => _warnings is null ? [] : [.. _warnings];
}
