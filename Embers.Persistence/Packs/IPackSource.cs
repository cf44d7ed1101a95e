namespace Embers.Persistence;

/// <summary>From an instant on, the server served this version of its packs.</summary>
internal readonly record struct PackChange(DateTimeOffset At, string Version);

/// <summary>The packs that a database or an export keeps. A version is the hash of its listing, which is kept as a file is.</summary>
internal interface IPackSource
{
    /// <summary>Oldest first.</summary>
    Task<List<PackChange>> ChangesAsync(CancellationToken cancellationToken);

    /// <summary>The content that has a hash, or null if it is missing or damaged. Renderers ask, so it blocks.</summary>
    byte[]? Read(string hash);
}
