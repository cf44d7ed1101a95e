using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>How a screen was drawn at some instant.</summary>
/// <param name="Viewer">What its viewer had reported, if anything.</param>
/// <param name="Version">The packs.</param>
/// <param name="Doubt">Set if these may not be the packs that the player had. It says why, in a sentence.</param>
internal sealed record AsSeen(ViewerDetails? Viewer, PackVersion Version, string? Doubt = null)
{
    public string Language => Viewer?.Settings.Language ?? ViewerSettings.DefaultLanguage;

    public Message Translate(Message message) => Version.Translate(message, Language);
}

/// <summary>Which packs were in use when. It is read once for a request, and is for one thread at a time.</summary>
/// <param name="changes">What the servers served.</param>
/// <param name="versions">The packs themselves.</param>
/// <param name="prefersToday">Whether the user chose today's packs, so that they stand in wherever a viewer's are not known.</param>
internal sealed class PackHistory(List<PackChange> changes, PackVersions versions, bool prefersToday)
{
    private readonly Dictionary<string, PackVersion?> _found = [];

    public List<PackChange> Changes => changes;

    public AsSeen At(DateTimeOffset at, ViewerDetails? viewer)
    {
        if (Find(viewer?.Packs) is { } reported)
        {
            return new AsSeen(viewer, reported);
        }

        var served = Find(changes.FindLast(change => change.At <= at).Version);
        var hasOwn = viewer?.Packs is not null;

        // A server with no packs says nothing about those of its viewers.
        var usesToday = served is null || (prefersToday && (hasOwn || served.Packs.Index.Files.Count == 0));
        if (!usesToday && !hasOwn)
        {
            return new AsSeen(viewer, served!);
        }

        var cause = hasOwn ? "The viewer drew with packs that the event log does not have" : "The event log has no packs of that time";
        var standIn = !usesToday ? "the server's packs of that time are"
            : versions.Today.Packs.Index.Files.Count == 0 ? "no packs are"
            : "today's packs are";
        return new AsSeen(viewer, usesToday ? versions.Today : served!, $"{cause}, so {standIn} used. It may have looked different.");
    }

    private PackVersion? Find(string? version) =>
        version is null ? null : _found.TryGetValue(version, out var known) ? known : _found[version] = versions.Find(version);
}
