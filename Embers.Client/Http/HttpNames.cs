namespace Embers.Actors;

/// <summary>Names that the client and the server must spell alike.</summary>
internal static class HttpNames
{
    // The values of these two headers are percent-encoded, so that any text fits in one.
    public const string Key = "Idempotency-Key";
    public const string Source = "Embers-Source";

    public const string Json = "application/json";
    public const string JsonLines = "application/jsonl";
    public const string EventStream = "text/event-stream";

    /// <summary>The status of a command of a batch that was not tried: RFC 8470's Too Early.</summary>
    public const int NotTried = 425;

    /// <summary>The most commands in one batch, with one for each of the players that a command names.</summary>
    public const int MostInBatch = 1000;
}
