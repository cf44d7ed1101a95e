namespace Embers.Actors;

/// <summary>An engine, or a client of one, that can tell whether it takes commands without being sent one.</summary>
internal interface IReadiness
{
    /// <summary>Null if commands are taken. The cause names no secret, so anyone may be told it.</summary>
    Task<string?> WhyUnreadyAsync(CancellationToken cancellationToken);
}
