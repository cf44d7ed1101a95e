using System.Text.Json;

namespace Embers.Actors;

/// <summary>One attempt at commands to one audience. Its task gives the replies to the first so many of them.</summary>
internal sealed class LaneAttempt(IReadOnlyList<Command> commands)
    : TaskCompletionSource<IReadOnlyList<Reply>>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    public IReadOnlyList<Command> Commands => commands;

    public List<Reply> Replies { get; } = new(1);

    /// <summary>How many of the commands are in the request, and have not had their result yet.</summary>
    public int Awaited { get; set; }

    public void Finish() => TrySetResult(Replies);

    /// <summary>Ends it with one more reply, to the first command that has none.</summary>
    public void FinishWith(Reply reply)
    {
        if (!Task.IsCompleted)
        {
            Replies.Add(reply);
            Finish();
        }
    }
}

/// <summary>The body of one request to <c>/v1/commands</c>, and who waits for each of its results.</summary>
internal sealed class Batch
{
    private readonly List<LaneAttempt> _byIndex = [];

    public List<LaneAttempt> Attempts { get; } = [];

    public byte[] Body { get; private set; } = [];

    public int Count => _byIndex.Count;

    /// <summary>Takes attempts for as long as they fit. The first command always fits.</summary>
    /// <param name="next">Gives the next attempt that is waiting, or null.</param>
    /// <param name="mostBytes">The size at which no more is added.</param>
    /// <param name="writer">Scratch space for one command.</param>
    /// <param name="body">Scratch space for the body.</param>
    public static Batch Gather(Func<LaneAttempt?> next, int mostBytes, FieldWriter writer, MemoryStream body)
    {
        var batch = new Batch();
        body.SetLength(0);
        body.Write("{\"commands\":["u8);
        while (batch.HasRoom(body, mostBytes) && next() is { } attempt)
        {
            batch.Add(attempt, mostBytes, writer, body);
        }

        body.Write("]}"u8);
        batch.Body = body.ToArray();
        return batch;
    }

    /// <summary>
    /// Takes one result. An audience's results come in order, and its attempt ends with the last that was tried.
    /// </summary>
    public void Settle(JsonElement result)
    {
        var attempt = _byIndex.ElementAtOrDefault(result.GetProperty("index").GetInt32()) ?? throw new JsonException();
        var status = result.GetProperty("status").GetInt32();
        if (attempt.Task.IsCompleted || status == HttpNames.NotTried)
        {
            attempt.Finish();
            return;
        }

        Reply? reply = status < 300 ? ReplyReader.Accepted(result) : ReplyReader.Refusal(result);
        attempt.Replies.Add(reply ?? throw new JsonException());
        attempt.Awaited--;
        if (attempt.Awaited == 0)
        {
            attempt.Finish();
        }
    }

    private bool HasRoom(MemoryStream body, int mostBytes) =>
        Count == 0 || (body.Length < mostBytes && Count < HttpNames.MostInBatch);

    private void Add(LaneAttempt attempt, int mostBytes, FieldWriter writer, MemoryStream body)
    {
        try
        {
            while (attempt.Awaited < attempt.Commands.Count
                && HasRoom(body, mostBytes)
                && CommandKinds.Of(attempt.Commands[attempt.Awaited]) is { } kind)
            {
                var json = writer.Write(kind, attempt.Commands[attempt.Awaited]);
                body.Write(Count == 0 ? ""u8 : ","u8);
                body.Write(json);
                _byIndex.Add(attempt);
                attempt.Awaited++;
            }
        }
        catch (Exception e)
        {
            // A command that cannot be written is answered once it is the first of its lane.
            if (attempt.Awaited == 0)
            {
                attempt.FinishWith((e as RefusedException)?.Refusal ?? new Refused(RefusalReason.Invalid, e.Message));
                return;
            }
        }

        Attempts.Add(attempt);
    }
}
