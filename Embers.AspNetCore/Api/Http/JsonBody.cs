using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A request's JSON, in any encoding that a file of it may have, and with no cut character left in it.</summary>
internal sealed class JsonBody(JsonDocument document, bool isMended) : IDisposable
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public JsonElement Root => document.RootElement;

    /// <summary>Whether U+FFFD has replaced a cut character somewhere in it.</summary>
    public bool IsMended => isMended;

    /// <summary>Null if there is only white space.</summary>
    /// <exception cref="EmbersException">It is not JSON.</exception>
    public static JsonBody? Parse(ReadOnlyMemory<byte> bytes)
    {
        var isMended = false;
        var isUtf8 = bytes.Span is not ([0xFF or 0xFE or 0, ..] or [_, 0, ..]);
        if (isUtf8 && !Utf8.IsValid(bytes.Span) && CutCharacters.MendBytes(bytes.Span) is { } whole)
        {
            bytes = whole;
            isMended = true;
        }

        var isPlain = isUtf8 && bytes.Span is [(byte)'{', .., not 0x1A] && Utf8.IsValid(bytes.Span);
        if (!isPlain)
        {
            var text = TextFile.Decode(bytes.Span, "body");
            if (string.IsNullOrWhiteSpace(text))
            {
                return null;
            }

            bytes = Encoding.UTF8.GetBytes(text);
        }

        if (CutCharacters.MendEscapes(bytes.Span) is { } paired)
        {
            bytes = paired;
            isMended = true;
        }

        try
        {
            return new JsonBody(JsonDocument.Parse(bytes, Lenient), isMended);
        }
        catch (JsonException e)
        {
            var cause = e.Message.Split([" LineNumber:", " Change the reader options."], StringSplitOptions.None)[0];
            throw new EmbersException(
                $"The body is not valid JSON, at line {e.LineNumber + 1}, byte {e.BytePositionInLine + 1}: {cause}",
                e);
        }
    }

    public void Dispose() => document.Dispose();
}
