using System.Buffers.Text;
using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>A place in the rows of all logs. As text it is opaque, and safe in a URL.</summary>
/// <param name="LogId">Which database's log it is a place in.</param>
/// <param name="Era">The era in which its numbers hold.</param>
/// <param name="Position">The last position read, while rows are read in the order of their positions.</param>
/// <param name="Passed">The highest position that it has passed. Once a higher one is pruned, the reader has missed a
/// row.</param>
internal sealed record TailCursor(long LogId, long Era, long Position, long Passed)
{
    private const int MostOpen = 10_000;

    /// <summary>
    /// In PostgreSQL, once rows are read by their transactions: every lower one is read, or is in <see cref="Open"/>.
    /// </summary>
    public long? NextTransaction { get; init; }

    /// <summary>The transactions that were passed before they ended or were read to their end, lowest first.</summary>
    public ImmutableArray<OpenTransaction> Open { get; init; } = [];

    /// <exception cref="EmbersException">The text is not a cursor.</exception>
    public static TailCursor Parse(string text)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(Base64Url.DecodeFromChars(text)));
            var cursor = new TailCursor(Number(reader), Number(reader), Number(reader), Number(reader));
            if (reader.ReadBoolean())
            {
                var next = Number(reader);
                var count = Number(reader) is <= MostOpen and var few ? (int)few : throw new FormatException();
                var open = ImmutableArray.CreateBuilder<OpenTransaction>(count);
                for (var i = 0; i < count; i++)
                {
                    open.Add(new OpenTransaction(next - Number(reader), checked((int)Number(reader))));
                }

                cursor = cursor with { NextTransaction = next, Open = open.MoveToImmutable() };
            }

            return cursor.ToString() == text ? cursor : throw new FormatException();
        }
        catch (Exception e) when (e is FormatException or IOException or OverflowException)
        {
            throw new EmbersException("That is not a cursor: pass the 'next' of an earlier page, as it came.", e);
        }
    }

    public bool Equals(TailCursor? other) => other is not null && ToString() == other.ToString();

    public override int GetHashCode() => HashCode.Combine(Era, Position, NextTransaction);

    public override string ToString()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt64(LogId);
        writer.Write7BitEncodedInt64(Era);
        writer.Write7BitEncodedInt64(Position);
        writer.Write7BitEncodedInt64(Passed);
        writer.Write(NextTransaction is not null);
        if (NextTransaction is { } next)
        {
            writer.Write7BitEncodedInt64(next);
            writer.Write7BitEncodedInt64(Open.Length);
            foreach (var open in Open)
            {
                writer.Write7BitEncodedInt64(next - open.Id);
                writer.Write7BitEncodedInt64(open.RowsRead);
            }
        }

        return Base64Url.EncodeToString(bytes.ToArray());
    }

    /// <summary>The cursor after the row at a position, where rows are read in the order of their positions.</summary>
    public TailCursor After(long position) => this with { Position = position, Passed = Math.Max(Passed, position) };

    private static long Number(BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is >= 0 and var number ? number : throw new FormatException();
}

/// <summary>A PostgreSQL transaction that may have rows for a reader, beyond the first <paramref name="RowsRead"/>.</summary>
internal readonly record struct OpenTransaction(long Id, int RowsRead);
