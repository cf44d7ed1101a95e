namespace Embers.Actors;

/// <summary>The headers of a command. Their values are percent-encoded, so that any text fits in one.</summary>
internal static class HttpNames
{
    public const string Key = "Idempotency-Key";
    public const string Source = "Embers-Source";
}
