using System.Runtime.InteropServices;

namespace Embers.Ops;

/// <summary>
/// A file whose every write goes to its end as it is at that moment, also if another program has written to it, emptied it,
/// moved it or deleted it. It is made by its first write.
/// </summary>
internal sealed class AppendFile(string path) : IDisposable
{
    private const int SetFlags = 4;
    private const int AppendFlag = 0x400;

    private FileStream? _stream;

    public string Path => path;

    public long Length => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_stream is { CanSeek: true } && !IsStillAtPath(_stream.Seek(0, SeekOrigin.End)))
        {
            Dispose();
        }

        _stream ??= Open();
        _stream.Write(bytes);
    }

    public void Empty()
    {
        _stream ??= Open();
        if (_stream.CanSeek && _stream.Length > 0)
        {
            _stream.SetLength(0);
        }
    }

    /// <summary>Closes it. A later write opens it again.</summary>
    public void Dispose()
    {
        _stream?.Dispose();
        _stream = null;
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int argument);

    private bool IsStillAtPath(long length) => new FileInfo(path) is { Exists: true } file && file.Length == length;

    private FileStream Open()
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path) ?? path);
        var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0);
        if (stream.CanSeek)
        {
            stream.Seek(0, SeekOrigin.End);
        }

        // .NET has no O_APPEND, without which another process could write between our seek and our write.
        if (OperatingSystem.IsLinux())
        {
            _ = Control((int)stream.SafeFileHandle.DangerousGetHandle(), SetFlags, AppendFlag);
        }

        return stream;
    }
}
