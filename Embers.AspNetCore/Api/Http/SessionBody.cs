using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// A time in which a viewer was attached. If its server or its link died, it is known to have lasted until it was last seen.
/// </summary>
internal sealed record SessionBody(int Number, DateTime StartedAt, DateTime? EndedAt, DateTime? LastSeen)
{
    /// <summary>How each of its viewers last drew the screen. A picture takes a viewer's place in this list, from 1.</summary>
    public ViewerBody[] Viewers { get; init; } = [];

    public static SessionBody Of(ReplaySession session) =>
        new(session.Number, session.StartedAt.UtcDateTime, session.EndedAt?.UtcDateTime, session.LastSeen?.UtcDateTime)
        {
            Viewers = [.. session.Viewers.Select(ViewerBody.Of)],
        };
}

/// <summary>What a viewer reported.</summary>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Language">The player's locale.</param>
/// <param name="Release">The release of Embers that it was, or null.</param>
/// <param name="Packs">The version of the packs that it drew with, or null.</param>
/// <param name="Summary">These, and its settings, in words.</param>
internal sealed record ViewerBody(int Width, int Height, string Language, string? Release, string? Packs, string Summary)
{
    public static ViewerBody Of(ViewerDetails viewer) =>
        new(viewer.Width, viewer.Height, viewer.Settings.Language, viewer.Release, viewer.Packs, Wording.Viewer(viewer));
}
