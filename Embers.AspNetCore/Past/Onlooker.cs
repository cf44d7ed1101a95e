using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>How one message of a screen stood at an instant.</summary>
/// <param name="Message">The message.</param>
/// <param name="Sight">Whether it was drawn, or what hid it.</param>
/// <param name="LinesBelow">How many of its lines were still below its box, unless the player had scrolled.</param>
internal readonly record struct Glimpse(ScreenMessage Message, MessageSight Sight, int LinesBelow = 0);

/// <summary>Lays screens out as their viewers did, to learn what was drawn. Threads take turns at it.</summary>
internal sealed class Onlooker(RenderOptions options)
{
    private readonly AssetPacks _packs = new(PackIndex.Empty);
    private readonly Lock _gate = new();
    private FrameBuilder? _frames;

    /// <summary>Null on a machine that cannot lay text out, such as one with no fonts.</summary>
    public List<Glimpse>? Look(Screen screen, AsSeen seen)
    {
        lock (_gate)
        {
            var showing = screen.Messages.Where(message => message.Shows(screen.At));
            return Arrange(screen, seen) is { } drawn
                ? [.. showing.Select(each => GlimpseOf(each, drawn[MessageKey.Of(each)].FirstOrDefault()))]
                : null;
        }
    }

    /// <summary>Whether a message is drawn with some words typed and in view. With null for the words, its last will do.</summary>
    /// <returns>Null if it does not have the words.</returns>
    public bool? Shows(Screen screen, AsSeen seen, MessageKey key, string? words)
    {
        lock (_gate)
        {
            if (Arrange(screen, seen)?[key].FirstOrDefault() is not { } drawn)
            {
                return null;
            }

            var layout = drawn.Layout;
            if ((words is null ? layout.Text.Length : Excerpt.Find(layout.Text, words)?.End) is not { } end)
            {
                return null;
            }

            var cluster = Array.FindLastIndex(layout.Clusters, each => each.TextStart < end);
            var line = Array.FindLastIndex(layout.Lines, each => each.FirstCluster <= cluster);
            var seconds = drawn.SinceRevealed;
            var isTyped = cluster < 0 || double.IsInfinity(seconds) || drawn.Chain.Reveal.AgeOf(cluster, seconds) >= 0;
            var sight = GlimpseOf(drawn.Message, drawn).Sight;
            return isTyped && sight is MessageSight.Shown or MessageSight.NotScrolledTo
                && (line < 0 || !layout.Scrolls || drawn.Scroll.Of(line).Shows(line));
        }
    }

    private static Glimpse GlimpseOf(ScreenMessage message, DrawnMessage? drawn)
    {
        if (drawn is null)
        {
            return new(message, MessageSight.HiddenBySettings);
        }

        // Only the game knew where a bubble was.
        if (drawn.Slot.Weight < 0.5f && drawn.Settings.AttachedTo is null)
        {
            return new(message, drawn.Stack is null ? MessageSight.HiddenByQuestion : MessageSight.HiddenByStack);
        }

        if (drawn.Layout.Body.Range <= 0)
        {
            return new(message, MessageSight.Shown);
        }

        AutoScroll.Follow(drawn);
        var body = drawn.Scroll.Body;
        var below = drawn.Layout.Lines.Take(body.Pane.EndLine).Count(line => (line.Top + line.Bottom) / 2 > body.Bottom);
        return new(message, below > 0 ? MessageSight.NotScrolledTo : MessageSight.Shown, below);
    }

    private ILookup<MessageKey, DrawnMessage>? Arrange(Screen screen, AsSeen seen)
    {
        try
        {
            _packs.Become(seen.Version.Packs);
            _frames ??= new FrameBuilder(new() { Assets = _packs, Effects = options.Effects, DefaultFont = options.DefaultFont });
        }
        catch (EmbersException)
        {
            return null;
        }

        var (width, height) = PictureOperands.SizeOf(seen.Viewer, PictureOptions.MaxSide);
        _frames.Viewer = seen.Viewer?.Settings ?? new();
        return _frames.Arrange(screen, screen.At, width, height).ToLookup(drawn => MessageKey.Of(drawn.Message));
    }
}

/// <summary>What tells the messages of one screen apart.</summary>
internal readonly record struct MessageKey(string Id, string? Group, string? Channel)
{
    public static MessageKey Of(ScreenMessage message) => new(message.Id, message.Group, message.Channel);
}
