using System.Buffers;

namespace Embers.Persistence;

/// <summary>Commits a batch to SQLite. Its rows are encoded into one buffer, which the next batch uses again.</summary>
internal sealed class SqliteWriter(SqliteAppender appender)
{
    private const int LargestKept = 4 << 20;

    private ArrayBufferWriter<byte> _buffer = new();

    public void Commit(List<PendingWrite> batch)
    {
        try
        {
            appender.Append(batch.FindAll(write => write.TryEncode(_buffer)));
        }
        finally
        {
            _buffer = _buffer.Capacity > LargestKept ? new() : _buffer;
            _buffer.Clear();
        }
    }
}
