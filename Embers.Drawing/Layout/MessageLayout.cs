using System.Collections.Immutable;
using System.Drawing;
using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Where everything in a message rests for one viewer. Lengths are logical pixels before the message's scale, from the text's top
/// left corner; on the screen such a point is at <c>Origin + point * PixelsPerUnit</c>.
/// </summary>
internal sealed class MessageLayout
{
    /// <summary>
    /// Logical pixels between an anchored message and the screen's edge, in which accents, shadows and motion show.
    /// </summary>
    public const float ScreenMargin = 4;

    private const float DefaultPadding = 4;
    private const float FramePadding = 3;

    /// <summary>
    /// A message that waits and does not fit is made smaller, if it must be, until the screen has this many units.
    /// </summary>
    private const float LowestScreen = 80;
    private const float NarrowestScreen = 50;

    /// <summary>A role's limit on the height leaves a message at least this much.</summary>
    private const float LowestLimit = 110;

    /// <summary>On a screen that is narrower than this, a role's large text is made smaller in proportion.</summary>
    private const float UsualWidth = 320;

    private readonly Message _message;
    private readonly LayoutSettings _settings;
    private readonly AssetLibrary _library;
    private readonly AssetSet _assets;

    private MessageLayout(Message message, LayoutSettings settings, AssetLibrary library, MessageClock clock, float mostPixels)
    {
        _message = message;
        _settings = settings;
        _library = library;
        _assets = library.Current;
        Role = message.Settings.EffectiveRole is { } role ? library.Theme.RoleNamed(role) : Role.None;
        var translated = _assets.Translator.Translate(message, settings.Language);
        var source = new SourceText(translated with { Message = Dressing.Apply(translated.Message, Role) }, library.Warn, clock);
        var shaped = new ShapedText(source, _assets, settings.Language);
        Message = source.Message;
        Text = source.Text;
        Clusters = shaped.Clusters;
        SpanStarts = shaped.SpanStarts;
        Timers = [.. source.Timers];
        IsRightToLeft = shaped.ParagraphLevels is [not 0, ..];

        var wanted = Message.Settings;
        PixelsPerUnit = Math.Min(mostPixels, settings.PixelsPerUnit(Scale()));
        var room = (settings.Safe.Size - new Vector2(2 * ScreenMargin * settings.EffectiveGuiScale)) / PixelsPerUnit;
        Padding = PaddingWithin(room);
        var width = Math.Min(room.X - (2 * Padding), wanted.Width ?? float.MaxValue);
        Speaker = wanted.Speaker is { } speaker ? LayOut(library.Theme.Complete(speaker), new(width, room.Y)) : null;
        width -= Speaker?.Side ?? 0;
        var block = new TextBlock(
            shaped,
            Math.Min(width, wanted.Wrap ?? width),
            wanted.GivenAlign,
            minWidth: Math.Max(0, wanted.Width is null ? Math.Min(width, Speaker?.MinWidth ?? 0) : width),
            rim: Math.Max(Role.ChoicePadding, ((settings.TargetHeight / PixelsPerUnit) - TextMetrics.LineHeight) / 2),
            Role.Leading);
        Glyphs = [.. shaped.Glyphs];
        Lines = [.. block.Lines];
        Width = block.Width;
        (Body, Menu) = Pane.Split(block, HeightLimit(block, room.Y));
        Height = Math.Max(Scrolls ? Math.Max(Body.ViewBottom, Menu.ViewBottom) : block.Height, Speaker?.MinHeight ?? 0);
        Choices = ChoiceRows.Of(shaped, block);
        Bars = [.. FindBars()];
        FindField(block.Rim);
        Speaker?.Place(Width, IsRightToLeft);

        var side = Speaker?.Side ?? 0;
        var panel = RectangleF.Inflate(new RectangleF(IsRightToLeft ? 0 : -side, 0, Width + side, Height), Padding, Padding);
        var box = RectangleF.FromLTRB(panel.Left, panel.Top - (Speaker?.Above ?? 0), panel.Right, panel.Bottom);
        Origin = Place(box);
        ScreenBox = new(
            Origin + Vector2.Round(new Vector2(box.Left, box.Top) * PixelsPerUnit),
            Origin + Vector2.Round(new Vector2(box.Right, box.Bottom) * PixelsPerUnit));
        Panel =
            wanted.Background is { } back && Clusters.Length > 0
                ? new(panel, back, _assets.Pictures.Texture(back.Texture), -1, 0)
                : null;
        SpanPanels = SpanBackgrounds.Find(shaped, block.VisualOrder, _assets.Pictures);
    }

    public Role Role { get; }

    public SpeakerLayout? Speaker { get; }

    /// <summary>Whether its first paragraph runs from right to left.</summary>
    public bool IsRightToLeft { get; }

    /// <summary>The room between the text and the edge of its panel.</summary>
    public float Padding { get; }

    /// <summary>The lines before its first choice or field.</summary>
    public Pane Body { get; }

    /// <summary>The rest of its lines.</summary>
    public Pane Menu { get; }

    /// <summary>Whether it is too tall to show at once.</summary>
    public bool Scrolls => Body.Range > 0 || Menu.Range > 0;

    /// <summary>The cluster that stands for its field, if it has one.</summary>
    public int? FieldCluster { get; private set; }

    public RectangleF FieldBox { get; private set; }

    /// <summary>The message in its role and the viewer's language. Clusters and panels refer to its spans.</summary>
    public Message Message { get; }

    /// <summary>The plain text in the viewer's language.</summary>
    public string Text { get; }

    /// <summary>In reading order.</summary>
    public Cluster[] Clusters { get; }

    public PlacedGlyph[] Glyphs { get; }

    public Line[] Lines { get; }

    /// <summary>
    /// The first cluster of each span, and then the number of clusters. A wait or an event has none of its own.
    /// </summary>
    public int[] SpanStarts { get; }

    public float Width { get; }

    /// <summary>The height inside the padding. If the message scrolls, it is less than that of the text.</summary>
    public float Height { get; }

    /// <summary>The text's top left corner, in screen pixels.</summary>
    public Vector2 Origin { get; }

    public float PixelsPerUnit { get; }

    /// <summary>The text with its padding and its speaker, in whole screen pixels.</summary>
    public Bounds ScreenBox { get; }

    public ChoiceRow[] Choices { get; }

    /// <inheritdoc cref="SourceText.Timers"/>
    public (InlineTimer Timer, int Span, int TextStart)[] Timers { get; }

    /// <summary>Each bar in reading order, and its cluster.</summary>
    public (InlineBar Bar, int Cluster)[] Bars { get; }

    /// <summary>The message's background.</summary>
    public Panel? Panel { get; }

    /// <summary>One for each unbroken stretch of a line whose spans have the same background.</summary>
    public Panel[] SpanPanels { get; }

    /// <summary>Lays a message out. The clock says how many digits its timers have.</summary>
    public static MessageLayout Create(
        Message message, LayoutSettings settings, AssetLibrary assets, MessageClock clock = default)
    {
        var layout = new MessageLayout(message, settings, assets, clock, float.MaxValue);
        var screen = settings.Safe.Size;
        var mostPixels = Math.Min(screen.X / NarrowestScreen, screen.Y / LowestScreen);
        var overflows = layout.Scrolls || layout.ScreenBox.Size.X > screen.X + 1 || layout.ScreenBox.Size.Y > screen.Y + 1;
        var isTooLarge = message.Waits && overflows && layout.PixelsPerUnit > mostPixels;
        return isTooLarge ? new(message, settings, assets, clock, mostPixels) : layout;
    }

    /// <summary>Lays out a short text on one line, in this message's font and at its size.</summary>
    public MessageLayout Label(ImmutableArray<MessageSpan> text, bool isBold = false)
    {
        const int Boundless = 1 << 24;
        var style = new SpanStyle { Font = Role.Font, Bold = isBold };
        var spans = text.Select(span => span.Inline is null ? new MessageSpan(OnOneLine(span.Text), style) : new(span.Inline, style));
        var content = new MessageContent([.. spans], MessageSettings.Default) { Arguments = _message.Arguments };
        var settings = new LayoutSettings(Boundless, Boundless)
        {
            GuiScale = 1,
            TextScale = PixelsPerUnit,
            Language = _settings.Language,
        };
        return Create(new(content), settings, _library);

        static string OnOneLine(string text) => text.ReplaceLineEndings(" ");
    }

    /// <summary>A box with its edges moved to the nearest screen pixels, so that they are sharp.</summary>
    public Bounds OnWholePixels(RectangleF box) => new(
        Vector2.Round(new Vector2(box.Left, box.Top) * PixelsPerUnit) / PixelsPerUnit,
        Vector2.Round(new Vector2(box.Right, box.Bottom) * PixelsPerUnit) / PixelsPerUnit);

    /// <summary>A thickness as a whole number of screen pixels, and at least one.</summary>
    public float WholePixels(float length) => Math.Max(1, MathF.Round(length * PixelsPerUnit)) / PixelsPerUnit;

    /// <summary>Whether laying out again would give the same. It allocates nothing, so it can be asked every frame.</summary>
    public bool IsCurrent(Message message, LayoutSettings settings, AssetLibrary assets) =>
        ReferenceEquals(_assets, assets.Current) && _settings == settings && _message == message;

    /// <summary>The square of an icon's cluster, from the corner of its cell.</summary>
    public RectangleF IconBox(int cluster)
    {
        var icon = Glyphs[Clusters[cluster].FirstGlyph];
        return new RectangleF(icon.X, icon.Y, TextMetrics.IconSize * icon.Scale, TextMetrics.IconSize * icon.Scale);
    }

    /// <summary>The cluster that rests under a point on the screen, or -1.</summary>
    public int ClusterAt(Vector2 screenPoint)
    {
        var point = (screenPoint - Origin) / PixelsPerUnit;
        for (var i = 0; i < Clusters.Length; i++)
        {
            ref var cluster = ref Clusters[i];
            var cell = Message.Spans[cluster.Span].Inline is InlineItem or InlineEntity
                ? IconBox(i)
                : new RectangleF(0, cluster.Down(0), cluster.Width, TextMetrics.LineHeight * cluster.Size);
            if (cell.Contains(point.X - cluster.X, point.Y - cluster.Y))
            {
                return i;
            }
        }

        return -1;
    }

    private float Scale()
    {
        var scale = Message.Settings.Scale;
        var narrowness = Math.Min(1, _settings.Safe.Size.X / _settings.EffectiveGuiScale / UsualWidth);
        return _message.Settings.GivenScale is null && scale > 1 ? Math.Max(1, scale * narrowness) : scale;
    }

    // Text keeps clear of a nine-slice frame's edge. A role's padding gives way on a small screen.
    private float PaddingWithin(Vector2 room) => Message.Settings.Background switch
    {
        null => 0,
        { Padding: { } padding, Texture: null } when _message.Settings.Background?.Padding is null =>
            Math.Min(padding, Math.Max(DefaultPadding, Math.Min(room.X, room.Y) / 14)),
        { Padding: { } padding } => padding,
        { Texture: null } => DefaultPadding,
        var frame => Math.Max(DefaultPadding, frame.Slice + FramePadding),
    };

    private SpeakerLayout LayOut(Speaker speaker, SizeF room)
    {
        var label = speaker.Name.IsEmpty ? null : Label(speaker.Name, isBold: true);
        return new(speaker, label, _assets.Pictures.Texture(speaker.Portrait), Role, Padding, room);
    }

    /// <summary>The height past which the text scrolls.</summary>
    private float HeightLimit(TextBlock block, float room)
    {
        var trim = (2 * Padding) + (Speaker?.Above ?? 0);
        var limit = Math.Min(room, Math.Max(LowestLimit, room * Role.MaxHeight)) - trim;

        // The screen's margins give way before the text does. Huge text that needs no answer is left to run off the screen.
        var fitsScreen = Role.MaxHeight == 1 && (block.Height + trim) * PixelsPerUnit <= _settings.Safe.Size.Y;
        var isHuge = !_message.Waits && (block.Lines.Count < 2 || limit < 2 * TextMetrics.LineHeight);
        return fitsScreen || isHuge ? float.MaxValue : Math.Max(limit, 2 * TextMetrics.LineHeight);
    }

    // What is larger than the screen shows its start. Whole pixels keep baselines sharp.
    private Vector2 Place(RectangleF box)
    {
        var wanted = Message.Settings;
        var safe = _settings.Safe;
        var free = safe.Size - (new Vector2(box.Width, box.Height) * PixelsPerUnit);
        var margin = new Vector2(ScreenMargin * _settings.EffectiveGuiScale);
        var third = new Vector2((int)wanted.Anchor % 3, (int)wanted.Anchor / 3);
        var offset = new Vector2(wanted.OffsetX, wanted.OffsetY) * _settings.EffectiveGuiScale;
        var at = Vector2.Clamp(margin + ((free - (2 * margin)) * third / 2) + offset, default, Vector2.Max(default, free));
        at += safe.Min - (new Vector2(box.Left, box.Top) * PixelsPerUnit);
        return new(MathF.Floor(at.X + 0.5f), MathF.Floor(at.Y + 0.5f));
    }

    private void FindField(float rim)
    {
        var index = Array.FindIndex(Clusters, cluster => Message.Spans[cluster.Span].Inline is Gap { IsField: true });
        if (index >= 0)
        {
            var cell = Clusters[index];
            FieldCluster = index;
            FieldBox =
                RectangleF.FromLTRB(cell.X, Lines[cell.Line].Top - rim, cell.X + cell.Width, Lines[cell.Line].Bottom + rim);
        }
    }

    private IEnumerable<(InlineBar, int)> FindBars()
    {
        for (var i = 0; i < Clusters.Length; i++)
        {
            if (Clusters[i].IsIcon && Message.Spans[Clusters[i].Span].Inline is InlineBar bar)
            {
                yield return (bar, i);
            }
        }
    }
}
