using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What the console says of one instant.</summary>
/// <param name="At">The instant.</param>
/// <param name="Showing">The words of each message that was drawn.</param>
/// <param name="Hidden">How many more were open and hidden.</param>
/// <param name="InSession">Whether a viewer was attached.</param>
/// <param name="Seen">How the screen was drawn.</param>
internal sealed record Moment(long At, string[] Showing, int Hidden, bool InSession, StageViewers Seen)
{
    public static Moment Of(ScreenReader reader, Screen screen, EntityState own, List<ReplaySession> sessions)
    {
        var seen = reader.Packs.At(screen.At, own.Viewer);
        var drawn = reader.Replay.Onlooker.Look(screen, seen)
            ?.Where(glimpse => glimpse.Sight is MessageSight.Shown or MessageSight.NotScrolledTo)
            .Select(glimpse => glimpse.Message);
        string[] showing =
            [.. (drawn ?? screen.Messages).Select(each => Wording.Shorten(Wording.TextOf(seen.Translate(each.Message)), Bar.LongestText))];
        var inSession = sessions.Exists(session => TimeRange.Of(session).Contains(screen.At));
        var hidden = screen.Messages.Length - showing.Length;
        return new Moment(screen.At.Ms(), showing, hidden, inSession, StageViewers.Of(reader.Packs, own, screen.At));
    }
}
