using System.Buffers;
using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>Reads a request's body, up to the limit. Its Content-Type is not looked at, so a bare <c>curl -d</c> works.</summary>
internal static class RequestBody
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { AllowDuplicateProperties = false };

    public static async ValueTask<ReadOnlyMemory<byte>> ReadAsync(HttpRequest request, int limit)
    {
        if (request.ContentLength > limit)
        {
            throw TooLarge(limit);
        }

        var body = new ArrayBufferWriter<byte>();
        for (var isComplete = false; !isComplete;)
        {
            var read = await request.BodyReader.ReadAsync();
            var fits = body.WrittenCount + read.Buffer.Length <= limit;
            if (fits)
            {
                read.Buffer.CopyTo(body.GetSpan((int)read.Buffer.Length));
                body.Advance((int)read.Buffer.Length);
            }

            request.BodyReader.AdvanceTo(read.Buffer.End);
            isComplete = fits ? read.IsCompleted : throw TooLarge(limit);
        }

        return body.WrittenMemory;
    }

    /// <param name="request">The request.</param>
    /// <param name="limit">The most bytes.</param>
    /// <param name="example">A right body, to show whoever sent a wrong one.</param>
    public static async ValueTask<T> ReadJsonAsync<T>(HttpRequest request, int limit, string example)
    {
        var text = TextFile.Decode((await ReadAsync(request, limit)).Span, "body");
        try
        {
            return (string.IsNullOrWhiteSpace(text) ? default : JsonSerializer.Deserialize<T>(text, Json))
                ?? throw new EmbersException($"The body is empty. It takes JSON such as {example}");
        }
        catch (JsonException e)
        {
            throw new EmbersException(
                SyntaxProblem(text) ?? $"{Name(e.Path)} has the wrong type or is given twice. An example: {example}",
                e);
        }
    }

    private static string Name(string? path) => path is ['$', '.', .. var field] ? $"The field {field}" : "The body";

    private static string? SyntaxProblem(string text)
    {
        try
        {
            JsonDocument.Parse(text).Dispose();
            return null;
        }
        catch (JsonException e)
        {
            var cause = e.Message.Split([" LineNumber:", " Change the reader options."], StringSplitOptions.None)[0];
            return $"The body is not valid JSON, at line {e.LineNumber + 1}, byte {e.BytePositionInLine + 1}: {cause}";
        }
    }

    private static RefusedException TooLarge(int limit) => new(new Refused(
        RefusalReason.TooLarge, $"The request is over {limit} bytes (embers.limits.request-size)."));
}
