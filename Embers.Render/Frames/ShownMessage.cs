using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// What is kept from frame to frame for one message: its layout, its effect chain, and its pose in the latest frame.
/// </summary>
internal sealed class ShownMessage
{
    // Glyphs turn and grow about the middle of a capital letter.
    private const float PivotHeight = 4.25f;

    private ChainOptions _chains;
    private MessageMotion _motion;
    private CueProgress _progress;
    private double _sinceOpened;
    private double _untilExpiry;

    public ShownMessage(ScreenMessage message, LayoutSettings settings, AssetLibrary assets, ChainOptions chains)
    {
        Message = message;
        Layout = MessageLayout.Create(message.Message, settings, assets);
        Bind(chains);
    }

    public ScreenMessage Message { get; private set; }

    public MessageLayout Layout { get; private set; }

    public EffectChain Chain { get; private set; }

    /// <summary>The point that each cluster turns about, from the corner of its cell. Joined letters share one.</summary>
    public Vector2[] Pivots { get; private set; }

    /// <summary>From the layout's units to the screen, with the whole message's motion.</summary>
    public Placement Frame { get; private set; }

    public float Alpha => AlphaOf(Message.Message.Settings.Fade);

    public TimeSpan Age => TimeSpan.FromSeconds(_sinceOpened);

    public ref CueProgress Progress => ref _progress;

    public long LastFrame { get; set; }

    public float AlphaOf(Fade fade) => fade == default ? 1 : fade.AlphaAt(_sinceOpened, _untilExpiry);

    /// <summary>Takes the message as it now is, and lays it out again only if something that it depends on has changed.</summary>
    public void Follow(ScreenMessage message, LayoutSettings settings, AssetLibrary assets, ChainOptions chains)
    {
        Message = message;
        var isCurrent = Layout.IsCurrent(message.Message, settings, assets);
        Layout = isCurrent ? Layout : MessageLayout.Create(message.Message, settings, assets);
        if (!isCurrent || !ReferenceEquals(chains, _chains))
        {
            Bind(chains);
        }
    }

    public void Animate(DateTimeOffset at, int glyphs)
    {
        _sinceOpened = (at - Message.OpenedAt).TotalSeconds;
        _untilExpiry = (Message.ExpiresAt - at)?.TotalSeconds ?? double.PositiveInfinity;
        Chain.Run(new(_sinceOpened, Math.Max(0, (at - Message.RevealedFrom).TotalSeconds)), glyphs);
        Frame = _motion.Move(
            Placement.Upright(Layout.Origin, Layout.PixelsPerUnit),
            new(Layout.Width, Layout.Height),
            _sinceOpened);
    }

    /// <summary>
    /// The style of the visible text that rests under a pixel. A glyph's own motion is ignored, or it could not be clicked.
    /// </summary>
    public SpanStyle? StyleAt(Vector2 pixel)
    {
        var cluster = Layout.ClusterAt(Layout.Origin + (Frame.FromScreen(pixel) * Layout.PixelsPerUnit));
        return cluster >= 0 && cluster < Chain.Glyphs.Count && Chain.Glyphs[GlyphField.Alpha][cluster] > 0
            ? Layout.Message.Spans[Layout.Clusters[cluster].Span].Style
            : null;
    }

    /// <summary>
    /// The text for a screen reader: icons are named, and what stays scrambled on the screen is not given away.
    /// </summary>
    public string SpokenText()
    {
        var text = new StringBuilder();
        var clusters = Layout.Clusters;
        for (var i = 0; i < clusters.Length; i++)
        {
            var span = Layout.Message.Spans[clusters[i].Span];
            _ = span.Inline switch
            {
                InlineItem item => text.Append(item.Count > 1 ? $"{item.Count} " : "").Append(NameOf(item.Id)),
                InlineEntity entity => text.Append(NameOf(entity.Id)),
                _ when IsSecret(span.Style) && !clusters[i].IsBlank => text.Append('?'),
                _ => text.Append(
                    Layout.Text.AsSpan(clusters[i].TextStart..(i + 1 < clusters.Length ? clusters[i + 1].TextStart : ^0))),
            };
        }

        return text.ToString();
    }

    private static string NameOf(string id) => id[(id.LastIndexOfAny([':', '/']) + 1)..].Replace('_', ' ');

    private static bool IsSecret(SpanStyle style) =>
        style.Obfuscated
        || style.Effects.Any(effect =>
            EffectString.NameOf(effect) is "obfuscate" && !effect.Contains(" mode=", StringComparison.Ordinal));

    [MemberNotNull(nameof(_chains), nameof(Chain), nameof(Pivots))]
    private void Bind(ChainOptions chains)
    {
        var clusters = Layout.Clusters;
        var glyphs = Array.ConvertAll(clusters, c => new RestingGlyph(
            c.CodePoint, c.X + (c.Width / 2), c.IsBlank, c.JoinsPrevious, c.IsIcon));
        _chains = chains;
        _motion = new(Message.Message.Settings, chains);
        Chain = new EffectChain(Layout.Message, Message.Id, new(glyphs, Layout.SpanStarts), chains);
        Pivots = new Vector2[clusters.Length];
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
                Pivots[i] = new(middle - clusters[i].X, PivotHeight);
            }
        }
    }
}
