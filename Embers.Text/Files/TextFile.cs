using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Embers.Text;

/// <summary>The one reader of the text files that people write, however their editor saved them.</summary>
internal static class TextFile
{
    private const int MostMebibytes = 64;

    /// <summary>The file's text, with LF line ends and no byte-order mark.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path);

    /// <summary>The file's bytes. One that is far too large to be written by people, or never ends, is refused.</summary>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
            using var bytes = new MemoryStream();
            Span<byte> block = stackalloc byte[16 * 1024];
            for (var read = file.Read(block); read > 0; read = file.Read(block))
            {
                if (bytes.Length + read > MostMebibytes << 20)
                {
                    throw new EmbersException($"{path}: a text file may have at most {MostMebibytes} MiB.");
                }

                bytes.Write(block[..read]);
            }

            return bytes.ToArray();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new EmbersException($"{path}: there is no such file.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new EmbersException(
                Directory.Exists(path) ? $"{path}: this is a folder, not a file." : $"{path}: {e.Message}",
                e);
        }
    }

    /// <summary>
    /// Reads UTF-8, UTF-16 or UTF-32. A legacy code page cannot be told from its bytes, so it is named as the cause,
    /// unless the file's format says that it is <paramref name="legacy"/>.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name, Encoding? legacy = null)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when legacy is not null && !Utf8.IsValid(bytes) => legacy.GetString(bytes),
            _ => DecodeUtf8(bytes, name),
        };

        // Ctrl-Z is how DOS tools mark the end of a file.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static string DecodeUtf8(ReadOnlySpan<byte> bytes, string name)
    {
        var chars = new char[bytes.Length];
        if (Utf8.ToUtf16(bytes, chars, out var read, out var written, replaceInvalidSequences: false) == OperationStatus.Done)
        {
            return new string(chars, 0, written);
        }

        var line = bytes[..read].Count((byte)'\n') + 1;
        throw new EmbersException(
            $"{name}:{line}: byte 0x{bytes[read]:X2} is not UTF-8. "
            + "The file seems to be in a legacy code page; save it as UTF-8.");
    }
}
