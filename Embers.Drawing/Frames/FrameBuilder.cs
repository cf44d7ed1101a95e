using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Turns a screen and an instant into a draw list. It needs no graphics context, and is for one thread at a time.
/// </summary>
public sealed class FrameBuilder
{
    /// <summary>How far a tap may move, in logical pixels.</summary>
    private const float TapSlop = 5;

    private readonly DrawList _list = new();
    private readonly GlyphAtlas _atlas = new();
    private readonly Dictionary<(string Id, string? Group, string? Channel), DrawnMessage> _known = [];
    private readonly List<DrawnMessage> _shown = [];
    private readonly ViewerLimits _limits = new();
    private readonly ScreenLayout _places = new();
    private readonly LastAnswered _lastAnswered = new();
    private readonly ViewerReport _report = new();
    private readonly AssetLibrary _assets;
    private readonly MessagePainter _painter;
    private readonly Cues _cues;
    private ChainOptions _chains;
    private (int Width, int Height, ViewerSettings Viewer)? _lastFrame;
    private long _frame;

    /// <summary>Loads the default font.</summary>
    /// <exception cref="EmbersException">There is no font, or the libraries that read fonts cannot be loaded.</exception>
    public FrameBuilder(RenderOptions? options = null)
    {
        Options = options ?? new();
        _assets = new(Options.Assets, Options.DefaultFont, Options.OnWarning ?? (_ => { }), effects: Options.Effects);
        _painter = new MessagePainter(_list, new QuadWriter(_list, _atlas), Options.EntityDrawer);
        _cues = new Cues(Options);
        _chains = ChainsFor(Options.Viewer);
    }

    /// <summary>What it draws with.</summary>
    public RenderOptions Options { get; private set; }

    /// <summary>The player's settings. A change shows from the next frame on.</summary>
    public ViewerSettings Viewer
    {
        get => Options.Viewer;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value != Viewer)
            {
                _chains = ChainsFor(value);
                Options = Options with { Viewer = value };
            }
        }
    }

    /// <summary>Takes the player's presses for the prompts and choices in its frames.</summary>
    public PlayerInput Input { get; } = new();

    /// <summary>
    /// Gives the pixel of the point that an <c>attach</c> tag names, or null to hide its bubble. It is asked in each frame. While
    /// this is not set, a bubble goes to the theme's point of that name, or else to its anchor.
    /// </summary>
    public Func<string, Vector2?>? Locate { get; set; }

    internal GlyphAtlas Atlas => _atlas;

    /// <summary>The messages of the latest frame, from back to front.</summary>
    internal List<DrawnMessage> Shown => _shown;

    internal MessagePainter Painter => _painter;

    /// <summary>The size, settings and packs of the last frame, or null before the first. It is one object until they change.</summary>
    public ViewerDetails? Details =>
        _lastFrame is var (width, height, viewer) ? _report.Of(width, height, viewer, _assets.Current.Packs) : null;

    /// <summary>The frame at an instant. The same screen, instant, size, assets and input always give the same list.</summary>
    /// <param name="screen">What shows. Messages that have expired by <paramref name="at"/> are left out.</param>
    /// <param name="at">The frame's instant, on the server's clock.</param>
    /// <param name="width">The viewport's width in pixels.</param>
    /// <param name="height">The viewport's height in pixels.</param>
    /// <param name="backdrop">What goes behind the text, if anything.</param>
    public DrawList Build(Screen screen, DateTimeOffset at, int width, int height, Backdrop? backdrop = null)
    {
        ArgumentNullException.ThrowIfNull(screen);
        _lastFrame = (width, height, Viewer);
        screen = _limits.Apply(screen, at, Viewer);
        _list.Begin(width, height);
        _atlas.BeginFrame();
        backdrop?.AddTo(_list);
        var viewport = SettingsFor(width, height);
        Gather(screen, at, viewport);
        _lastAnswered.AddTo(_shown, at);
        _places.Arrange(_shown, viewport);

        var share = GlyphShare.Of(screen, at, Options.GlyphBudget);
        Animate(share, viewport);
        foreach (var shown in _shown)
        {
            shown.Waiting?.Pose();
            _painter.Paint(shown);
            _list.IsOverBudget |= shown.Layout.Clusters.Length > share;
            if (!shown.IsLingering)
            {
                _cues.Gather(shown, at);
            }
        }

        _list.End();
        _list.IsOverBudget |= _atlas.IsOverBudget;
        _cues.Raise();
        Input.Describe();
        return _list;
    }

    /// <summary>The frontmost text with a <c>click</c> or a <c>hover</c> at a pixel of the last frame, or null.</summary>
    public TextHit? HitTest(float x, float y)
    {
        for (var i = _shown.Count - 1; i >= 0; i--)
        {
            if (_shown[i].StyleAt(new Vector2(x, y)) is { } style && (style.Click ?? style.Hover) is not null)
            {
                return new TextHit(_shown[i].Message, style.Click, style.Hover);
            }
        }

        return null;
    }

    /// <summary>Asks for every font and picture that a message needs, which in a browser starts their downloads.</summary>
    internal void LoadAssetsOf(Message message, int width, int height) =>
        MessageLayout.Create(message, SettingsFor(width, height), _assets);

    /// <summary>Places a frame's messages, and draws nothing. Those that the player's settings leave out are not among them.</summary>
    internal List<DrawnMessage> Arrange(Screen screen, DateTimeOffset at, int width, int height)
    {
        var viewport = SettingsFor(width, height);
        Gather(_limits.Apply(screen, at, Viewer), at, viewport);
        _places.Arrange(_shown, viewport);
        _cues.Raise();
        return _shown;
    }

    private LayoutSettings SettingsFor(int width, int height) => LayoutSettings.Of(width, height, Viewer);

    private ChainOptions ChainsFor(ViewerSettings viewer)
    {
        foreach (var unknown in viewer.UnknownEffects(Options.Effects))
        {
            _assets.Warn(unknown);
        }

        return new(Options.Effects)
        {
            ReducedMotion = viewer.ReducedMotion,
            NoFlashing = viewer.NoFlashing,
            Disabled = viewer.DisabledEffects,
            Warn = _assets.Warn,
        };
    }

    private void Animate(int glyphShare, LayoutSettings viewport)
    {
        Input.BeginFrame(TapSlop * viewport.EffectiveGuiScale);
        foreach (var shown in _shown)
        {
            shown.Animate(glyphShare);
            if (shown is { IsVisible: true, IsLingering: false })
            {
                Input.Add(shown.Waiting?.Question, shown.Scroll);
            }
        }

        Input.ChooseActive();
    }

    private void Attach(DrawnMessage shown, LayoutSettings viewport)
    {
        if (shown.Settings.AttachedTo is not { } name)
        {
            return;
        }

        if (Locate is not null)
        {
            Bubbles.Place(shown, Locate(name), viewport);
        }
        else if (_assets.Theme.Points.TryGetValue(name, out var share))
        {
            Bubbles.Place(shown, share * new Vector2(viewport.Width, viewport.Height), viewport);
        }
    }

    private void Gather(Screen screen, DateTimeOffset at, LayoutSettings settings)
    {
        _frame++;
        _shown.Clear();
        foreach (var message in screen.Messages)
        {
            if (message.Shows(at))
            {
                var key = (message.Id, message.Group, message.Channel);
                if (_known.TryGetValue(key, out var shown))
                {
                    shown.Follow(message, at, settings, _assets, _chains);
                }
                else
                {
                    shown = new(message, at, settings, _assets, _chains) { FirstFrame = _frame };
                    _known[key] = shown;
                }

                shown.LastFrame = _frame;
                _shown.Add(shown);
                Attach(shown, settings);
            }
        }

        foreach (var (key, shown) in _known)
        {
            if (shown.LastFrame != _frame)
            {
                _cues.Leave(shown, at);
                _lastAnswered.Leave(shown, at);
                _known.Remove(key);
            }
        }
    }
}
