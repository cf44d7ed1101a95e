using System.Buffers;
using System.Text.Json;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The route that takes many commands at once. Those to one audience apply in order, and audiences side by side.
/// </summary>
internal sealed class BatchRoute(EmbersEngine engine, ServerSettings settings, MarkupOptions markup)
{
    // In a stream of results, the longest that a slow audience holds up the others.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(100);

    public void Map(IEndpointRouteBuilder app) => app
        .MapPost("/v1/commands", (HttpRequest request) => HandleAsync(request))
        .WithTags("Batches")
        .Allows(Callers.Send)
        .Command("sendCommands", "Applies many commands. With Accept: application/jsonl, each result is a line of a stream.")
        .Body("BatchBody", CommandSchemas.OfBatch)
        .Produces<BatchReply>();

    private static async Task StreamAsync(HttpResponse response, List<Task<List<BatchEntry>>> audiences)
    {
        response.ContentType = HttpNames.JsonLines;
        EventStream.AskProxyNotToBuffer(response);
        await response.StartAsync();
        var options = new JsonWriterOptions { Encoder = ApiJson.Options.Encoder, SkipValidation = true };
        using var json = new Utf8JsonWriter(response.BodyWriter, options);
        Task all = Task.WhenAll(audiences);
        while (true)
        {
            await all.WaitAsync(Linger).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var waiting = new List<Task<List<BatchEntry>>>();
            foreach (var audience in audiences)
            {
                if (audience.IsCompleted)
                {
                    WriteLines(await audience, json, response.BodyWriter);
                }
                else
                {
                    waiting.Add(audience);
                }
            }

            if (waiting.Count == 0)
            {
                return;
            }

            audiences = waiting;
            await response.BodyWriter.FlushAsync();
        }
    }

    private static void WriteLines(List<BatchEntry> entries, Utf8JsonWriter json, IBufferWriter<byte> output)
    {
        foreach (var entry in entries)
        {
            JsonSerializer.Serialize(json, BatchResult.Of(entry), ApiJson.Options);
            json.Reset();
            output.Write("\n"u8);
        }
    }

    private async Task HandleAsync(HttpRequest request)
    {
        var entries = await ReadAsync(request);
        var byAudience = new Dictionary<Audience, List<BatchEntry>>(entries.Count);
        foreach (var entry in entries)
        {
            var to = entry.To.GetValueOrDefault();
            if (byAudience.TryGetValue(to, out var earlier))
            {
                earlier.Add(entry);
            }
            else
            {
                byAudience.Add(to, [entry]);
            }
        }

        var audiences = byAudience.Values.Select(ApplyAsync).ToList();
        var response = request.HttpContext.Response;
        if (request.Headers.Accept.ToString().Contains(HttpNames.JsonLines, StringComparison.OrdinalIgnoreCase))
        {
            await StreamAsync(response, audiences);
            return;
        }

        await Task.WhenAll(audiences);
        await response.WriteAsJsonAsync(new BatchReply([.. entries.Select(BatchResult.Of)]), ApiJson.Options);
    }

    private async Task<List<BatchEntry>> ReadAsync(HttpRequest request)
    {
        using var body = await RequestBody.ReadJsonAsync(request, settings.MaxRequestSize, BatchReader.Example, timesLimit: 2);
        var context = new RequestContext(markup, settings.MaxRequestSize, body.IsMended);
        return new BatchReader(context, CommandLabels.Of(request)).Read(body.Root);
    }

    /// <summary>
    /// Applies one audience's commands. The engine stops after a command that it will not remember: a refusal, or one that
    /// changed nothing. If that command has an idempotency key, the rest are left untried, since a retry of the batch would
    /// otherwise apply it after them.
    /// </summary>
    private async Task<List<BatchEntry>> ApplyAsync(List<BatchEntry> entries)
    {
        var untried = entries.FindAll(entry => entry.Command is not null);
        while (untried.Count > 0)
        {
            var replies = await engine.SendBatchOnceAsync(untried.ConvertAll(entry => entry.Command!));
            for (var i = 0; i < replies.Count; i++)
            {
                untried[i].Reply = replies[i];
            }

            var last = untried[replies.Count - 1];
            untried.RemoveRange(0, replies.Count);
            var failure = last.Reply is Refused { IsTransient: true } ? last.Reply : null;
            if (untried.Count > 0 && (failure is not null || last.Command!.Key is not null))
            {
                entries.FindAll(entry => entry.Index > last.Index).ForEach(entry => entry.Reply = failure);
                break;
            }
        }

        return entries;
    }
}
