using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// What is kept from frame to frame for one message: its layout, its effect chain, and its pose in the latest frame.
/// </summary>
internal sealed class DrawnMessage
{
    // Glyphs turn and grow about the middle of a capital letter.
    private const float PivotHeight = 4.25f;

    private const double BobSeconds = 0.9;
    private const float BobPixels = 0.6f;

    private ChainOptions _chains;
    private MessageMotion _motion;
    private CueProgress _progress;
    private double _sinceOpened;
    private float _lingerAlpha = 1;

    public DrawnMessage(
        ScreenMessage message, DateTimeOffset at, LayoutSettings settings, AssetLibrary assets, ChainOptions chains)
    {
        Take(message, at);
        Layout = MessageLayout.Create(message.Message, settings, assets, Clock);
        Bind(chains);
    }

    public ScreenMessage Message { get; private set; }

    /// <summary>Its own settings over those of its role.</summary>
    public MessageSettings Settings => Layout.Message.Settings;

    /// <summary>The instant of the latest frame.</summary>
    public DateTimeOffset At { get; private set; }

    public MessageLayout Layout { get; private set; }

    public EffectChain Chain { get; private set; }

    /// <summary>Null unless it waits for the player.</summary>
    public QuestionView? Waiting { get; private set; }

    /// <summary>The point that each cluster turns about, from the corner of its cell. Joined letters share one.</summary>
    public Vector2[] Pivots { get; private set; }

    public ScrollView Scroll { get; } = new();

    public StackSlot Slot { get; set; }

    public bool IsVisible => Slot.Weight > 0;

    /// <summary>Where it is in this frame, in screen pixels, apart from the motion of its effects.</summary>
    public Bounds ScreenBox
    {
        get
        {
            var box = Slot.Place(Layout.ScreenBox);
            var tail = new Vector2(0, Tail is null ? 0 : Render.Tail.Length * Layout.PixelsPerUnit);
            return Tail is { IsAbove: true } ? box with { Min = box.Min - tail } : box with { Max = box.Max + tail };
        }
    }

    /// <summary>Whether it follows a point in this frame.</summary>
    public bool IsAttached { get; set; }

    /// <summary>Where along its width its tail is, in the layout's units, and on which edge.</summary>
    public (float X, bool IsAbove)? Tail { get; set; }

    /// <summary>The stack that it is a row of in this frame.</summary>
    public Stacking? Stack => IsAttached ? null : Settings.Stack;

    /// <summary>Whether it has left the screen, and is drawn only until the next line comes.</summary>
    public bool IsLingering { get; private set; }

    /// <summary>Whether it took over from a lingering panel, so that a fade would be a flicker.</summary>
    public bool SkipsFadeIn { get; set; }

    /// <summary>Whether it has been given its place in this frame.</summary>
    public bool IsSettled { get; set; }

    public bool HasRole => !ReferenceEquals(Layout.Role, Role.None);

    public bool Lasts => Message.ExpiresAt is null;

    public bool TakesAnswer => Waiting is not null && !IsLingering && Message.Votes?.OwnChoice is null;

    /// <summary>Whether other messages make way for it.</summary>
    public bool IsForeground => Waiting is not null || Layout.Role.IsForeground;

    /// <summary>From the layout's units to the screen, with the whole message's motion.</summary>
    public Placement Frame { get; private set; }

    public float Alpha => AlphaOf(SkipsFadeIn ? Settings.Fade with { InTicks = 0 } : Settings.Fade) * Slot.Weight * _lingerAlpha;

    /// <summary>How far down a marker that asks for a press has bobbed.</summary>
    public float Bob => IsStill ? 0 : BobPixels * Turns.Sin(new((float)(Age.TotalSeconds / BobSeconds % 1)))[0];

    public TimeSpan Age => TimeSpan.FromSeconds(_sinceOpened);

    /// <summary>Infinite if it never ends.</summary>
    public double SecondsLeft { get; private set; }

    /// <summary>The seconds of its reveal in the latest frame.</summary>
    public double SinceRevealed => Math.Max(0, RevealAt(At));

    /// <summary>Whether the viewer asked for reduced motion.</summary>
    public bool IsStill => _chains.ReducedMotion;

    /// <summary>The time that animated pictures show. They hold their first frame for a viewer who wants calm.</summary>
    public double PictureSeconds => _chains.ReducedMotion || _chains.NoFlashing ? 0 : _sinceOpened;

    public ref CueProgress Progress => ref _progress;

    public long FirstFrame { get; init; }

    public long LastFrame { get; set; }

    private MessageClock Clock => MessageClock.Of(Message, At);

    public float AlphaOf(Fade fade) => fade == default ? 1 : fade.AlphaAt(_sinceOpened, SecondsLeft);

    /// <summary>The seconds of its reveal at an instant. Once a press has completed the reveal, they are infinite.</summary>
    public double RevealAt(DateTimeOffset at)
    {
        var isConfirmed = Message.RevealCompletedAt >= Message.RevealedFrom && Message.RevealCompletedAt <= at;
        return isConfirmed || Waiting?.Question.IsCompletedHere == true
            ? double.PositiveInfinity
            : (at - Message.RevealedFrom).TotalSeconds;
    }

    /// <summary>Takes the message as it now is, and lays it out again only if something that it depends on has changed.</summary>
    public void Follow(
        ScreenMessage message, DateTimeOffset at, LayoutSettings settings, AssetLibrary assets, ChainOptions chains)
    {
        if (message.RevealedFrom != Message.RevealedFrom)
        {
            Scroll.Body.Reset();
            Scroll.Menu.Reset();
        }

        Take(message, at);
        var isCurrent = Layout.IsCurrent(message.Message, settings, assets) && TrySetTimers();
        if (!isCurrent)
        {
            Layout = MessageLayout.Create(message.Message, settings, assets, Clock);
        }

        if (!isCurrent || !ReferenceEquals(chains, _chains) || Waiting?.Question.IsAbout(message) == false)
        {
            Bind(chains);
        }
    }

    public bool SharesStackWith(DrawnMessage other) =>
        Stack is { } stack && stack.Name == other.Stack?.Name && Settings.Anchor == other.Settings.Anchor;

    public void Hide() => Slot = Slot with { Weight = 0 };

    /// <summary>Keeps it as it was in its last frame, at some opacity.</summary>
    public void Linger(float alpha)
    {
        IsLingering = true;
        IsSettled = false;
        Slot = StackSlot.AtRest;
        _lingerAlpha = alpha;
    }

    public void Animate(int glyphs)
    {
        Chain.Run(new(_sinceOpened, SinceRevealed), glyphs);
        Frame = _motion.Move(Slot.Place(Layout.Origin, Layout.PixelsPerUnit), new(Layout.Width, Layout.Height), _sinceOpened);
        Waiting?.Question.Follow(Message, At, isRevealing: SinceRevealed < Chain.RevealSeconds);
        if (!IsVisible)
        {
            Waiting?.Question.Withdraw();
        }

        if (Scroll.IsActive)
        {
            AutoScroll.Follow(this);
            var box = ScreenBox;
            var split = Layout.Menu.ViewHeight > 0 ? Frame.ToScreen(new(0, Layout.Menu.ViewTop)).Y : box.Max.Y;
            Scroll.Body.ScreenBox = box with { Max = box.Max with { Y = split } };
            Scroll.Menu.ScreenBox = box with { Min = box.Min with { Y = split } };
        }
    }

    /// <summary>
    /// The style of the visible text that rests under a pixel. A glyph's own motion is ignored, or it could not be clicked.
    /// </summary>
    public SpanStyle? StyleAt(Vector2 pixel)
    {
        var point = Frame.FromScreen(pixel);
        var scroller = point.Y < Layout.Menu.ViewTop ? Scroll.Body : Scroll.Menu;
        point.Y -= Scroll.IsActive ? scroller.Shift : 0;
        var isInView = IsVisible && !IsLingering && (!Scroll.IsActive || (point.Y >= scroller.Top && point.Y < scroller.Bottom));
        var cluster = isInView ? Layout.ClusterAt(Layout.Origin + (point * Layout.PixelsPerUnit)) : -1;
        return cluster >= 0 && cluster < Chain.Glyphs.Count && Chain.Glyphs[GlyphField.Alpha][cluster] > 0
            ? Layout.Message.Spans[Layout.Clusters[cluster].Span].Style
            : null;
    }

    [MemberNotNull(nameof(Message))]
    private void Take(ScreenMessage message, DateTimeOffset at)
    {
        Message = message;
        At = at;
        Slot = StackSlot.AtRest;
        IsSettled = false;
        IsAttached = false;
        Tail = null;
        _sinceOpened = (at - message.OpenedAt).TotalSeconds;
        SecondsLeft = (message.ExpiresAt - at)?.TotalSeconds ?? double.PositiveInfinity;
    }

    /// <summary>Puts each timer's digits in their cells. It fails if one needs more or fewer cells than it has.</summary>
    private bool TrySetTimers()
    {
        if (Layout.Timers.Length == 0)
        {
            return true;
        }

        Span<char> buffer = stackalloc char[TimerText.MaxLength];
        foreach (var (timer, span, textStart) in Layout.Timers)
        {
            var text = buffer[..TimerText.Write(timer, Clock, buffer)];
            if (!TimerText.Fits(text, Layout.Message.Spans[span].Text))
            {
                return false;
            }

            for (var i = Layout.SpanStarts[span]; i < Layout.SpanStarts[span + 1]; i++)
            {
                if (Layout.Clusters[i].IsTimerDigit)
                {
                    Chain.Glyphs.SetRestingCodePoint(i, text[Layout.Clusters[i].TextStart - textStart]);
                }
            }
        }

        return true;
    }

    [MemberNotNull(nameof(_chains), nameof(Chain), nameof(Pivots))]
    private void Bind(ChainOptions chains)
    {
        var glyphs = Array.ConvertAll(Layout.Clusters, c => new RestingGlyph(
            c.CodePoint, c.X + (c.Width / 2), c.IsBlank, c.JoinsPrevious, c.IsIcon));
        _chains = chains;
        _motion = new(Settings, chains);
        Chain = new EffectChain(Layout.Message.Spans, Message.Id, new(glyphs, Layout.SpanStarts), chains);
        Pivots = FindPivots(Layout.Clusters);
        _ = TrySetTimers();
        ColorByRole();
        Scroll.Take(Layout);

        var question = Waiting?.Question is { } earlier && earlier.IsAbout(Message) ? earlier : new(Message, Scroll);
        Waiting = Message.Message.Waits ? new(this, question) : null;
    }

    private void ColorByRole()
    {
        var spans = Layout.Message.Spans;
        for (var i = 0; i < spans.Length; i++)
        {
            var color = spans[i].Style.Color ?? (spans[i].Inline is Marker ? Layout.Role.Accent : Layout.Role.Color);
            Chain.Glyphs.SetRestingColor(Layout.SpanStarts[i], Layout.SpanStarts[i + 1], color);
        }
    }

    private static Vector2[] FindPivots(Cluster[] clusters)
    {
        var pivots = new Vector2[clusters.Length];
        for (int first = 0, end = 1; first < clusters.Length; first = end++)
        {
            while (end < clusters.Length && clusters[end].JoinsPrevious)
            {
                end++;
            }

            var one = clusters[first];
            var other = clusters[end - 1];
            var middle = (Math.Min(one.X, other.X) + Math.Max(one.X + one.Width, other.X + other.Width)) / 2;
            for (var i = first; i < end; i++)
            {
                pivots[i] = new(middle - clusters[i].X, one.Down(PivotHeight));
            }
        }

        return pivots;
    }
}
