using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Embers.Actors;

/// <summary>
/// Gathers the commands of many audiences into requests to <c>/v1/commands</c>. While the link is quiet a command leaves at once;
/// while it is busy, those of a millisecond or two leave together.
/// </summary>
internal sealed class BatchRequests(ServerLink link)
{
    // With this many requests under way, the next waits a moment for company.
    private const int Busy = 3;
    private const int MostRequests = 64;

    // Below the size at which an array goes to the large object heap.
    private const int UsualBytes = 64 * 1024;

    // How long a server that took no batch is not offered another. It may be upgraded meanwhile.
    private static readonly TimeSpan OfferAgainAfter = TimeSpan.FromMinutes(1);

    private readonly SingleRequests _singles = new(link);
    private readonly Queue<LaneAttempt> _waiting = new();
    private bool _isGathering;
    private int _requests;
    private int _mostBytes = UsualBytes;
    private long _declinedAt;

    private bool WasDeclined =>
        Volatile.Read(ref _declinedAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < OfferAgainAfter;

    /// <summary>One attempt at commands to one audience, as <see cref="CommandLanes"/> makes it.</summary>
    public Task<IReadOnlyList<Reply>> SendOnceAsync(IReadOnlyList<Command> commands)
    {
        link.ThrowIfDisposed();
        var attempt = new LaneAttempt(commands);
        if (CommandKinds.Of(commands[0]) is null || (WasDeclined && SingleRequests.Takes(commands[0])))
        {
            _ = SendAloneAsync(attempt);
            return attempt.Task;
        }

        lock (_waiting)
        {
            if (_waiting.Count >= ServerLink.MostWaiting)
            {
                attempt.FinishWith(ServerLink.Overloaded().Refusal);
                return attempt.Task;
            }

            _waiting.Enqueue(attempt);
            if (!_isGathering)
            {
                _isGathering = true;
                _ = Task.Run(GatherAsync);
            }
        }

        return attempt.Task;
    }

    private async Task GatherAsync()
    {
        using var writer = new FieldWriter();
        using var body = new MemoryStream();
        while (GoesOnGathering())
        {
            if (Volatile.Read(ref _requests) >= Busy && !HasFullBatch())
            {
                await Task.Delay(1).ConfigureAwait(false);
            }

            while (Volatile.Read(ref _requests) >= MostRequests)
            {
                await Task.Delay(5).ConfigureAwait(false);
            }

            var batch = Batch.Gather(TakeWaiting, Volatile.Read(ref _mostBytes), writer, body);
            if (batch.Count > 0)
            {
                _ = SendAsync(batch);
            }
        }
    }

    private bool GoesOnGathering()
    {
        lock (_waiting)
        {
            _isGathering = _waiting.Count > 0;
            return _isGathering;
        }
    }

    private bool HasFullBatch()
    {
        const int UsualCommandBytes = 512;
        lock (_waiting)
        {
            return _waiting.Count >= UsualBytes / UsualCommandBytes;
        }
    }

    private LaneAttempt? TakeWaiting()
    {
        lock (_waiting)
        {
            return _waiting.TryDequeue(out var attempt) ? attempt : null;
        }
    }

    private async Task SendAsync(Batch batch)
    {
        Interlocked.Increment(ref _requests);
        try
        {
            var request = link.Request(HttpMethod.Post, "v1/commands", HttpNames.JsonLines);
            request.Content = new ByteArrayContent(batch.Body);
            request.Content.Headers.ContentType = new MediaTypeHeaderValue(HttpNames.Json);
            await link.ExchangeAsync(request, ReadAsync, wait: default, CancellationToken.None).ConfigureAwait(false);
        }
        catch (RefusedException e)
        {
            batch.Attempts.ForEach(attempt => attempt.FinishWith(e.Refusal));
        }
        catch (Exception e)
        {
            batch.Attempts.ForEach(attempt => attempt.TrySetException(e));
        }
        finally
        {
            Interlocked.Decrement(ref _requests);
        }

        async Task<bool> ReadAsync(HttpResponseMessage response, CancellationTokenSource patience)
        {
            if (!SendsInAnotherWay(batch, response.StatusCode))
            {
                await ReadResultsAsync(batch, response, patience).ConfigureAwait(false);
            }

            return true;
        }
    }

    /// <summary>
    /// Deals with a server that has no such route, and with a server or a proxy that takes only smaller requests.
    /// </summary>
    private bool SendsInAnotherWay(Batch batch, HttpStatusCode status)
    {
        switch (status)
        {
            case HttpStatusCode.NotFound or HttpStatusCode.MethodNotAllowed:
                Volatile.Write(ref _declinedAt, Stopwatch.GetTimestamp());
                batch.Attempts.ForEach(attempt => _ = SendAloneAsync(attempt));
                return true;
            case HttpStatusCode.RequestEntityTooLarge when batch.Count > 1:
                // With no replies, each lane sends its commands again.
                Volatile.Write(ref _mostBytes, Math.Min(_mostBytes, batch.Body.Length) / 2);
                batch.Attempts.ForEach(attempt => attempt.Finish());
                return true;
            case HttpStatusCode.RequestEntityTooLarge when SingleRequests.Takes(batch.Attempts[0].Commands[0]):
                // A packet is a quarter smaller than its base64.
                _ = SendAloneAsync(batch.Attempts[0]);
                return true;
            default:
                return false;
        }
    }

    private async Task ReadResultsAsync(Batch batch, HttpResponseMessage response, CancellationTokenSource patience)
    {
        await ServerLink.EnsureSuccessAsync(response, patience.Token).ConfigureAwait(false);
        if (response.Content.Headers.ContentType?.MediaType != HttpNames.JsonLines)
        {
            throw link.NotEmbers();
        }

        Volatile.Write(ref _declinedAt, 0);
        if (_mostBytes < UsualBytes)
        {
            // The request that was too large may have been one of a kind.
            Interlocked.Add(ref _mostBytes, 64);
        }

        await ResponseLines.ReadAsync(response, Settle, patience.Token).ConfigureAwait(false);
        if (!batch.Attempts.TrueForAll(attempt => attempt.Task.IsCompleted))
        {
            throw new HttpIOException(HttpRequestError.ResponseEnded, "The answer was cut off");
        }

        void Settle(ReadOnlyMemory<byte> line) => link.Decode(() =>
        {
            using var result = JsonDocument.Parse(line);
            batch.Settle(result.RootElement);
            return true;
        });
    }

    private async Task SendAloneAsync(LaneAttempt attempt)
    {
        var command = attempt.Commands[0];
        if (!SingleRequests.Takes(command) && CommandKinds.Of(command) is { } kind)
        {
            var detail = $"The server does not take this '{kind.Name}' command. It needs Embers 1.1 or later.";
            attempt.FinishWith(new Refused(RefusalReason.Invalid, detail));
            return;
        }

        try
        {
            attempt.FinishWith(await _singles.SendAsync(command).ConfigureAwait(false));
        }
        catch (Exception e)
        {
            attempt.TrySetException(e);
        }
    }
}
