using System.Buffers;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Embers.Text;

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

    private readonly Queue<LaneAttempt> _waiting = new();
    private bool _isGathering;
    private int _requests;
    private int _mostBytes = UsualBytes;

    /// <summary>One attempt at commands to one audience, as <see cref="CommandLanes"/> makes it.</summary>
    public Task<IReadOnlyList<Reply>> SendOnceAsync(IReadOnlyList<Command> commands)
    {
        link.ThrowIfDisposed();
        if (commands[0] is ErasePlayer erase)
        {
            return EraseAsync(erase);
        }

        var attempt = new LaneAttempt(commands);
        if (CommandKinds.Of(commands[0]) is null)
        {
            attempt.FinishWith(new Refused(RefusalReason.Invalid, $"{commands[0].GetType().Name} is not a command of Embers."));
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
                await Task.Delay(TimeSpan.FromMilliseconds(1), link.Timers).ConfigureAwait(false);
            }

            while (Volatile.Read(ref _requests) >= MostRequests)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(5), link.Timers).ConfigureAwait(false);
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

        async Task<bool> ReadAsync(HttpResponseMessage response, TimeLimit patience)
        {
            if (response.StatusCode == HttpStatusCode.RequestEntityTooLarge && batch.Count > 1)
            {
                SendInSmallerBatches(batch);
            }
            else
            {
                await ReadResultsAsync(batch, response, patience).ConfigureAwait(false);
            }

            return true;
        }
    }

    /// <summary>The server or a proxy takes only smaller requests. With no replies, each lane sends its commands again.</summary>
    private void SendInSmallerBatches(Batch batch)
    {
        Volatile.Write(ref _mostBytes, Math.Min(_mostBytes, batch.Body.Length) / 2);
        batch.Attempts.ForEach(attempt => attempt.Finish());
    }

    private async Task ReadResultsAsync(Batch batch, HttpResponseMessage response, TimeLimit patience)
    {
        await ServerLink.EnsureSuccessAsync(response, patience.Token).ConfigureAwait(false);
        if (response.Content.Headers.ContentType?.MediaType != HttpNames.JsonLines)
        {
            throw link.NotEmbers();
        }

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

        void Settle(ReadOnlySequence<byte> line) => link.Decode(() =>
        {
            using var result = JsonDocument.Parse(line);
            batch.Settle(result.RootElement);
            return true;
        });
    }

    /// <summary>An erase needs an admin key, so it has a route of its own and is never part of a batch.</summary>
    private async Task<IReadOnlyList<Reply>> EraseAsync(ErasePlayer erase)
    {
        try
        {
            var request = link.Request(HttpMethod.Delete, $"{Routes.Of(erase.To)}?confirm={Uri.EscapeDataString(erase.Player)}");
            AddHeader(request, HttpNames.Key, erase.Key);
            AddHeader(request, HttpNames.Source, erase.Source);
            var body = await link.FetchAsync(request, CancellationToken.None).ConfigureAwait(false);
            return [body is null ? new Accepted() : link.NotEmbers().Refusal];
        }
        catch (RefusedException e)
        {
            return [e.Refusal];
        }
    }

    private static void AddHeader(HttpRequestMessage request, string name, string? value)
    {
        if (value is not null)
        {
            request.Headers.TryAddWithoutValidation(name, Uri.EscapeDataString(value));
        }
    }
}
