using System.Runtime.InteropServices;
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
    private readonly CanvasPainter _painter;
    private readonly ScreenDescription? _description;
    private readonly List<Quad> _painted = [];
    private (int Width, int Height) _paintedSize;
    private ViewerLink? _link;
    private Screen _screen = Blank;
    private bool _isReady = true;

    /// <param name="packs">The server's packs.</param>
    /// <param name="painter">The canvas.</param>
    /// <param name="tell">Given the name of a cue, its value, and the id of its message.</param>
    /// <param name="describes">Whether the page builds controls from a description of the screen.</param>
    public Viewer(AssetPacks packs, CanvasPainter painter, Action<string, string, string> tell, bool describes)
    {
        _tell = tell;
        _painter = painter;
        _frames = new FrameBuilder(new RenderOptions
        {
            Assets = packs,
            OnText = (message, text) => tell("text", text, message.Id),
            OnTimedEvent = (message, id, late) =>
                tell("event", FormattableString.Invariant($"{(long)late.TotalMilliseconds} {id}"), message.Id),
            OnLeave = message => tell("left", "", message.Id),
            OnSound = (message, sound) => tell("sound", sound, message.Id),
            OnWarning = warning => tell("warning", warning, ""),
        });
        _frames.Input.Sent += input => _link?.Outbox.Add(input);
        _frames.Input.FocusChanged += text => tell("focus", text, "");
        _frames.Painter.DrawsTypedText = !describes;
        _waitingRoom = new WaitingRoom(_frames);
        _description = describes ? new(_frames) : null;
        Input = new(_frames, hit => tell("click", $"{hit.Click!.Action} {hit.Click.Value}", hit.Message.Id));
    }

    public FrameBuilder Frames => _frames;

    public PageInput Input { get; }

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

    // Whoever asks for one picture may have cleared the canvas.
    public void DrawAt(DateTimeOffset at, int width, int height)
    {
        _paintedSize = default;
        Draw(Recording?.ScreenAt(at) ?? Blank, at, width, height);
    }

    public void Visit(string key, int choice)
    {
        if (_description?.QuestionOf(key) is { } question)
        {
            _frames.Input.Visit(question, choice);
        }
    }

    /// <summary>False if the message is still there and has not been answered.</summary>
    public bool Choose(string key, int choice)
    {
        if (_description?.QuestionOf(key) is not { } question)
        {
            return true;
        }

        _frames.Input.Choose(question, choice);
        return question.IsAnswered;
    }

    public string Type(string key, string text)
    {
        var question = _description?.QuestionOf(key);
        question?.SetText(text);
        return question?.Text ?? text;
    }

    /// <summary>For a context that was lost, and its textures and its picture with it.</summary>
    public void ForgetTextures()
    {
        _painter.ForgetTextures();
        _painted.Clear();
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
        _link?.Outbox.Details = _frames.Details;

        // While nothing moves, the browser is spared painting, and laying the canvas over the game again.
        var painted = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_painted));
        if (_paintedSize != (width, height) || !MemoryMarshal.AsBytes(list.Quads).SequenceEqual(painted))
        {
            _painter.Paint(list);
            _paintedSize = (width, height);
            _painted.Clear();
            _painted.AddRange(list.Quads);
        }

        if (_description?.IfChanged() is { } description)
        {
            _tell("describe", description, "");
        }
    }
}
