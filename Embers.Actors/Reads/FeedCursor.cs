using System.Globalization;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// A place in the feed: after a row of the journal or, since a row can have several notices, part of the way through it.
/// </summary>
internal sealed record FeedCursor(TailCursor After, UnfinishedRow? Unfinished = null)
{
    /// <exception cref="EmbersException">The text is not a cursor.</exception>
    public static FeedCursor Parse(string text) => text.Split('.') switch
    {
        [var tail, var position, var sequence, var read]
            when Number(position) >= 0 && Number(sequence) >= 0 && Number(read) >= 0 =>
            new(TailCursor.Parse(tail), new UnfinishedRow(Number(position), Number(sequence), Number(read))),
        _ => new(TailCursor.Parse(text)),
    };

    public override string ToString() => Unfinished is var (position, sequence, read)
        ? string.Create(CultureInfo.InvariantCulture, $"{After}.{position}.{sequence}.{read}")
        : After.ToString();

    private static long Number(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : -1;
}

/// <summary>
/// A row, and how many of its notices have been read. Its sequence shows that its position has not been used again.
/// </summary>
internal readonly record struct UnfinishedRow(long Position, long Sequence, long Read);
