using System.Buffers;
using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Reads a request's body, up to the limit. Its Content-Type is not looked at, so a bare <c>curl -d</c> works.</summary>
internal static class RequestBody
{
    private const string MessageExample = """{"markup":"Hello"}""";

    // What is set aside on the word of Content-Length alone.
    private const int LargestGuess = 80 * 1024;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { AllowDuplicateProperties = false };

    /// <param name="request">The request.</param>
    /// <param name="limit">The setting <c>embers.limits.request-size</c>.</param>
    /// <param name="timesLimit">How many times that the body may be, as one that holds base64 must.</param>
    public static async ValueTask<ReadOnlyMemory<byte>> ReadAsync(HttpRequest request, int limit, int timesLimit = 1)
    {
        var most = Math.Min((long)limit * timesLimit, Array.MaxLength);
        if (request.ContentLength > most)
        {
            throw TooLarge(limit);
        }

        var body = new ArrayBufferWriter<byte>((int)Math.Clamp(request.ContentLength ?? 0, 1, LargestGuess));
        for (var isComplete = false; !isComplete;)
        {
            var read = await request.BodyReader.ReadAsync();
            var fits = body.WrittenCount + read.Buffer.Length <= most;
            if (fits && !read.Buffer.IsEmpty)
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
    /// <param name="example">A right body, to show whoever sent none.</param>
    /// <param name="timesLimit">How many times the limit the body may be.</param>
    public static async ValueTask<JsonBody> ReadJsonAsync(
        HttpRequest request,
        int limit,
        string? example = null,
        int timesLimit = 1)
    {
        var body = JsonBody.Parse(await ReadAsync(request, limit, timesLimit));
        if (body is { Root.ValueKind: not JsonValueKind.Null })
        {
            return body;
        }

        body?.Dispose();
        throw new EmbersException($"The body is empty. It takes JSON{(example is null ? "." : $" such as {example}")}");
    }

    /// <inheritdoc cref="ReadJsonAsync(HttpRequest, int, string, int)"/>
    public static async ValueTask<T> ReadJsonAsync<T>(HttpRequest request, int limit, string example)
    {
        using var body = await ReadJsonAsync(request, limit, example);
        try
        {
            return body.Root.Deserialize<T>(Json)!;
        }
        catch (JsonException e)
        {
            var name = e.Path is ['$', '.', .. var field] ? $"The field {field}" : "The body";
            throw new EmbersException($"{name} has the wrong type or is given twice. An example: {example}", e);
        }
    }

    /// <summary>Reads a body with the fields of one message.</summary>
    public static async ValueTask<Message> ReadMessageAsync(HttpRequest request, int limit, MarkupOptions markup)
    {
        using var body = await ReadJsonAsync(request, limit, MessageExample);
        return new FieldReader(body.Root, Field.OfMessage, new RequestContext(markup, limit, body.IsMended)).Message;
    }

    private static RefusedException TooLarge(int limit) => new(new Refused(
        RefusalReason.TooLarge, $"The request is over {limit} bytes (embers.limits.request-size)."));
}
