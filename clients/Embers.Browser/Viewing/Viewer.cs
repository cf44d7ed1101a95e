using Embers.Render;
using Embers.Text;

namespace Embers.Browser;

/// <summary>One canvas's view of a live screen, or of a recording.</summary>
internal sealed class Viewer : IDisposable
{
    private static readonly Screen Blank = new("", default, []);

    private readonly CancellationTokenSource _closing = new();
    private readonly Action<string, string, string> _tell;
    private readonly FrameBuilder _frames;
    private readonly WaitingRoom _waitingRoom;
    private ViewerLink? _link;
    private Screen _screen = Blank;
    private bool _isReady = true;
    private bool _isCanvasBlank = true;

    /// <param name="packs">The server's packs.</param>
    /// <param name="painter">The canvas.</param>
    /// <param name="tell">Given the name of a cue, its value, and the id of its message.</param>
    public Viewer(AssetPacks packs, CanvasPainter painter, Action<string, string, string> tell)
    {
        _tell = tell;
        Painter = painter;
        _frames = new FrameBuilder(new RenderOptions
        {
            Assets = packs,
            OnText = (message, text) => tell("text", text, message.Id),
            OnEvent = (message, id) => tell("event", id, message.Id),
            OnSound = (message, sound) => tell("sound", sound, message.Id),
            OnWarning = warning => tell("warning", warning, ""),
        });
        _frames.Input.Sent += input => _link?.Outbox.Add(input);
        _frames.Input.FocusChanged += text => tell("focus", text, "");
        _waitingRoom = new WaitingRoom(_frames);
    }

    public CanvasPainter Painter { get; }

    public Recording? Recording { get; set; }

    public ViewerSettings Settings
    {
        get => _frames.Viewer;
        set => _frames.Viewer = value;
    }

    public async Task ConnectAsync(Uri server, Func<CancellationToken, Task<string>> getToken)
    {
        _link = new ViewerLink(server, getToken, http: null, TimeProvider.System)
        {
            Connected = () => _tell("connected", "", ""),
            Interrupted = cause => _tell("interrupted", cause, ""),
        };
        _link.Outbox.IsReady = _isReady;
        try
        {
            await _link.RunAsync(screen => _screen = screen, _closing.Token);
        }
        catch (OperationCanceledException) when (_closing.IsCancellationRequested)
        {
            // The page has closed the viewer.
        }
    }

    public void Draw(int width, int height) => Draw(_screen, _link?.Clock.GetUtcNow() ?? default, width, height);

    public void DrawAt(DateTimeOffset at, int width, int height) => Draw(Recording?.ScreenAt(at) ?? Blank, at, width, height);

    public bool Press(string button) => button switch
    {
        "confirm" => _frames.Input.Confirm(),
        "up" => _frames.Input.Up(),
        "down" => _frames.Input.Down(),
        _ => false,
    };

    /// <summary>Moves the pointer, and says whether something under it takes a click.</summary>
    public bool Point(float x, float y) => _frames.Input.PointerMove(x, y) || _frames.HitTest(x, y)?.Click is not null;

    public bool Click(float x, float y)
    {
        if (_frames.Input.PointerMove(x, y) || _frames.HitTest(x, y) is not { Click: { } click } hit)
        {
            return _frames.Input.PointerPress(x, y);
        }

        _tell("click", $"{click.Action} {click.Value}", hit.Message.Id);
        return true;
    }

    public void SetReady(bool isReady)
    {
        _isReady = isReady;
        _link?.Outbox.IsReady = isReady;
    }

    public void Dispose() => _closing.Cancel();

    private void Draw(Screen screen, DateTimeOffset at, int width, int height)
    {
        var list = _frames.Build(_waitingRoom.Admit(screen, width, height), at, width, height);

        // While nothing shows, the browser is spared laying the canvas over the game again in each frame.
        if (!(_isCanvasBlank && list.Quads.IsEmpty))
        {
            Painter.Paint(list);
        }

        _isCanvasBlank = list.Quads.IsEmpty;
    }
}
