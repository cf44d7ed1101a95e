using System.Numerics;
using Embers.Render;
using Embers.Text;

namespace Embers.Native;

/// <summary>What one <c>embers_viewer</c> stands for. Its caller holds <see cref="Gate"/>.</summary>
internal sealed class Viewer : IDisposable
{
    public static readonly Screen Blank = new("", default, []);

    private readonly Dictionary<string, Vector2?> _points = [];
    private Func<string, Vector2?>? _locate;
    private FrameBuilder _frames;
    private Link? _link;
    private Screen _preview = Blank;
    private DrawList? _list;
    private bool _isReady = true;

    public Viewer() => _frames = FramesFor(null, new ViewerSettings());

    public Lock Gate { get; } = new();

    public EventQueue Events { get; } = new();

    public MeshWriter Meshes { get; } = new();

    public PlayerInput Input => _frames.Input;

    public DrawList LastFrame => _list ?? throw new ArgumentException("There is no frame yet. Call embers_build first.");

    public LinkState Connection => _link?.State ?? new(Result.NotConnected, "embers_connect has not been called.");

    public void LoadPacks(string[] paths)
    {
        Array.ForEach(paths, CheckPack);
        _frames = FramesFor(new AssetPacks(paths, Warn), _frames.Viewer);
    }

    public void Set(string name, string value)
    {
        if (name == "ready")
        {
            _isReady = NamedSettings.Flag(name, value);
            _link?.Connection.IsReady = _isReady;
        }
        else
        {
            _frames.Viewer = _frames.Viewer.With(name, value);
        }
    }

    public void Connect(string url, string token)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https"))
        {
            throw new ArgumentException($"A server's URL starts with http:// or https://, and this is '{url}'.");
        }

        _link?.Dispose();
        _link = new Link(server, token, _isReady, Events);
    }

    public void SetToken(string token)
    {
        var link = _link ?? throw new ResultException(Result.NotConnected, Connection.Cause);
        link.SetToken(token);
        if (link.State.IsFinal)
        {
            Connect(link.Server.AbsoluteUri, token);
        }
    }

    public void Preview(string markup)
    {
        var message = Message.FromMarkup(markup, null, new MarkupOptions { Assets = _frames.Options.Assets });
        foreach (var warning in message.Warnings)
        {
            Warn(warning.Message);
        }

        _link?.Dispose();
        _link = null;
        var now = TimeProvider.System.GetUtcNow();
        _preview = new Screen("", now, [new ScreenMessage("preview", message, now, null)]);
    }

    public bool Press(Button button) => button switch
    {
        Button.Confirm => Input.Confirm(),
        Button.Up => Input.Up(),
        Button.Down => Input.Down(),
        Button.PageUp => Input.PageUp(),
        Button.PageDown => Input.PageDown(),
        Button.Backspace => Input.Backspace(),
        _ => throw new ArgumentException($"There is no button {button}."),
    };

    public bool Point(PointerAction action, float x, float y)
    {
        switch (action)
        {
            case PointerAction.Move:
                return Input.PointerMove(x, y);
            case PointerAction.Down:
                return Input.PointerDown(x, y);
            case PointerAction.Up when !Input.IsOverChoice && _frames.HitTest(x, y) is { Click: { } click } hit:
                Input.PointerCancel();
                Events.Add(EventType.Click, $"{click.Action} {click.Value}", hit.Message.Id);
                return true;
            case PointerAction.Up:
                return Input.PointerUp(x, y);
            case PointerAction.Cancel:
                Input.PointerCancel();
                return false;
            default:
                throw new ArgumentException($"There is no pointer action {action}.");
        }
    }

    // A game calls this in each frame, so a name that is known makes no string.
    public void Place(ReadOnlySpan<char> name, Vector2? point)
    {
        _locate ??= _points.GetValueOrDefault;
        var points = _points.GetAlternateLookup<ReadOnlySpan<char>>();
        if (point is null)
        {
            points.Remove(name);
        }
        else
        {
            points[name] = point;
        }
    }

    public Frame Build(int width, int height)
    {
        PictureOptions.CheckSize(width, height);
        var clock = _link?.Connection.Clock ?? TimeProvider.System;
        _frames.Locate = _locate;
        var list = _frames.Build(_link?.Screen ?? _preview, clock.GetUtcNow(), width, height);
        _link?.Connection.Details = _frames.Details;
        return Keep(list);
    }

    public Frame BuildReference(string name) => Keep(
        ReferenceFrame.All.FirstOrDefault(frame => frame.Name == name)?.List
        ?? throw new ArgumentException($"There is no reference frame '{name}'. embers.h lists them."));

    public void Dispose() => _link?.Dispose();

    // AssetPacks only warns of a pack that it can read nothing from, and a C caller would take that for success.
    private static void CheckPack(string path)
    {
        var cause = "";
        try
        {
            if (!new AssetPacks([path], warning => cause = warning).Index.Files.Any())
            {
                throw new ResultException(Result.BadPack, cause);
            }
        }
        catch (EmbersException e)
        {
            throw new ResultException(Result.BadPack, e.Message);
        }
    }

    private Frame Keep(DrawList list)
    {
        _list = list;
        return new Frame(list.Width, list.Height, list.Quads.IsEmpty ? 1 : 0, Input.IsWaiting ? 1 : 0, Input.IsTyping ? 1 : 0);
    }

    private void Warn(string warning) => Events.Add(EventType.Warning, warning);

    private FrameBuilder FramesFor(AssetPacks? packs, ViewerSettings settings)
    {
        var options = new RenderOptions
        {
            Assets = packs,
            Viewer = settings,
            OnText = (message, text) => Events.Add(EventType.Text, text, message.Id),
            OnTimedEvent = (message, id, late) => Events.Add(EventType.Cue, id, message.Id, late),
            OnSound = (message, sound) => Events.Add(EventType.Sound, sound, message.Id),
            OnLeave = message => Events.Add(EventType.Left, "", message.Id),
            OnWarning = Warn,
        };
        try
        {
            var frames = new FrameBuilder(options);
            frames.Input.Sent += input => _link?.Connection.Send(input);
            frames.Input.FocusChanged += text => Events.Add(EventType.Focus, text);
            return frames;
        }
        catch (EmbersException e)
        {
            throw new ResultException(Result.Failed, e.Message);
        }
    }
}
