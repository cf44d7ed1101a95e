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
    private const float DefaultSpanPadding = 1;

    private readonly Message _message;
    private readonly LayoutSettings _settings;
    private readonly AssetSet _assets;

    private MessageLayout(Message message, LayoutSettings settings, AssetLibrary library, MessageClock clock)
    {
        _message = message;
        _settings = settings;
        _assets = library.Current;
        var wanted = message.Settings;
        var guiScale = settings.EffectiveGuiScale;
        var padding = wanted.Background is { } background ? PaddingOf(background) : 0;
        PixelsPerUnit = guiScale * wanted.Scale * settings.TextScale;

        var source = new SourceText(_assets.Translator.Translate(message, settings.Language), library.Warn, clock);
        var shaped = new ShapedText(source, _assets, settings.Language);
        var room = ((settings.Width - (2 * ScreenMargin * guiScale)) / PixelsPerUnit) - (2 * padding);
        room = Math.Min(room, wanted.Width ?? room);
        var block = new TextBlock(
            shaped,
            Math.Min(room, wanted.Wrap ?? room),
            wanted.GivenAlign,
            minWidth: wanted.Width is null ? 0 : Math.Max(0, room));
        Message = source.Message;
        Text = source.Text;
        Clusters = shaped.Clusters;
        SpanStarts = shaped.SpanStarts;
        Glyphs = [.. shaped.Glyphs];
        Lines = [.. block.Lines];
        Width = block.Width;
        Height = block.Height;
        Choices = ChoiceRows.Of(shaped, block);
        Timers = [.. source.Timers];
        Bars = [.. FindBars()];

        var box = RectangleF.Inflate(new RectangleF(0, 0, Width, Height), padding, padding);
        Origin = new Vector2(
            Place((int)wanted.Anchor % 3, settings.Width, box.Width, wanted.OffsetX),
            Place((int)wanted.Anchor / 3, settings.Height, box.Height, wanted.OffsetY));
        ScreenBox = new(
            Origin + Vector2.Round(new Vector2(box.Left, box.Top) * PixelsPerUnit),
            Origin + Vector2.Round(new Vector2(box.Right, box.Bottom) * PixelsPerUnit));
        Panel =
            wanted.Background is { } back && Clusters.Length > 0
                ? new(box, back, _assets.Pictures.Texture(back.Texture), -1, 0)
                : null;
        SpanPanels = Message.Spans.Any(span => span.Style.Background is not null) ? FindSpanPanels(block.VisualOrder) : [];

        // What is larger than the screen shows its start. Whole pixels keep baselines sharp.
        float Place(int third, int screen, float length, float offset)
        {
            var free = screen - (length * PixelsPerUnit);
            var margin = ScreenMargin * guiScale;
            var at = margin + ((free - (2 * margin)) * third / 2) + (offset * guiScale);
            return MathF.Floor(Math.Clamp(at, 0, Math.Max(0, free)) + (padding * PixelsPerUnit) + 0.5f);
        }
    }

    /// <summary>The message in the viewer's language. Clusters and panels refer to its spans, not to the sender's.</summary>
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

    public float Height { get; }

    /// <summary>The text's top left corner, in screen pixels.</summary>
    public Vector2 Origin { get; }

    public float PixelsPerUnit { get; }

    /// <summary>The text with its padding, in whole screen pixels.</summary>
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
        Message message, LayoutSettings settings, AssetLibrary assets, MessageClock clock = default) =>
        new(message, settings, assets, clock);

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

    // Text keeps clear of a nine-slice frame's edge.
    private static float PaddingOf(Background background) =>
        background.Padding ?? Math.Max(DefaultPadding, background.Texture is null ? 0 : background.Slice + FramePadding);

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

    private Panel[] FindSpanPanels(int[] visualOrder)
    {
        List<Panel> panels = [];
        for (int from = 0, to; from < visualOrder.Length; from = to)
        {
            to = from + 1;
            var left = Clusters[visualOrder[from]];
            var first = visualOrder[from];
            for (; to < visualOrder.Length && Clusters[visualOrder[to]].Line == left.Line && BackOf(to) == BackOf(from); to++)
            {
                first = Math.Min(first, visualOrder[to]);
            }

            var right = Clusters[visualOrder[to - 1]];
            var box = RectangleF.FromLTRB(
                left.X, left.Y + left.Down(0), right.X + right.Width, left.Y + left.Down(TextMetrics.LineHeight));
            if (box.Width > 0 && BackOf(from) is { } back)
            {
                // Unless asked to, it grows only sideways, so that the panels of two lines do not overlap.
                box.Inflate(back.Padding ?? DefaultSpanPadding, back.Padding ?? 0);
                panels.Add(new Panel(box, back, _assets.Pictures.Texture(back.Texture), Clusters[first].Span, first));
            }
        }

        return [.. panels];

        Background? BackOf(int place) => Message.Spans[Clusters[visualOrder[place]].Span].Style.Background;
    }
}
