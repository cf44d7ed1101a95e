using Embers.Actors;

namespace Embers.AspNetCore;

/// <summary>Writes server-sent events.</summary>
internal sealed class EventStream
{
    /// <summary>How often a quiet stream says something, so that neither a proxy nor its reader takes it for dead.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    private readonly HttpResponse _response;

    public EventStream(HttpResponse response)
    {
        _response = response;
        response.ContentType = HttpNames.EventStream;
        response.Headers.CacheControl = "no-store";
        AskProxyNotToBuffer(response);
    }

    public static bool IsAskedFor(HttpRequest request) =>
        request.Headers.Accept.ToString().Contains(HttpNames.EventStream, StringComparison.OrdinalIgnoreCase);

    public static void AskProxyNotToBuffer(HttpResponse response) => response.Headers["X-Accel-Buffering"] = "no";

    /// <summary>One event. With no data it only moves the reader's Last-Event-ID, and with neither it is a heartbeat.</summary>
    public static string Event(string? id, string? data)
    {
        var lines = (id is null ? "" : $"id: {id}\n") + (data is null ? "" : $"data: {data}\n");
        return lines is "" ? ":\n\n" : $"{lines}\n";
    }

    public Task SendAsync(string events, CancellationToken stop) => _response.WriteAsync(events, stop);
}
