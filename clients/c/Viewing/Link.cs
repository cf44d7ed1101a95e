using System.Threading.Channels;
using Embers.Render;
using Embers.Text;

namespace Embers.Native;

/// <summary>A viewer's connection. It runs on the thread pool, and leaves what it learns for the game's thread to read.</summary>
internal sealed class Link : IDisposable
{
    // How long a connection waits for the game to fetch a token, before it tries the old one.
    private static readonly TimeSpan WaitForToken = TimeSpan.FromSeconds(3);

    private readonly Channel<string> _newTokens =
        Channel.CreateBounded<string>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly CancellationTokenSource _closing = new();
    private readonly EventQueue _events;
    private volatile string _token = "";
    private volatile Screen _screen = Viewer.Blank;
    private volatile LinkState _state = new(Result.NotConnected, "The viewer is connecting.");

    public Link(Uri server, string token, bool isReady, EventQueue events)
    {
        _events = events;
        Server = server;
        SetToken(token);
        Connection = new ViewerConnection(server, NextTokenAsync) { IsReady = isReady };
        Connection.Interrupted += cause => Enter(new(Result.Unreachable, cause), EventType.Interrupted);
        _ = RunAsync();
    }

    public Uri Server { get; }

    public ViewerConnection Connection { get; }

    public Screen Screen => _screen;

    public LinkState State => _state;

    public void SetToken(string token) => _newTokens.Writer.TryWrite(token);

    public void Dispose() => _closing.Cancel();

    private async Task RunAsync()
    {
        using var connection = Connection;
        try
        {
            await connection.RunAsync(Show, _closing.Token);
        }
        catch (Exception e)
        {
            _screen = Viewer.Blank;
            Enter(new(e is EmbersException ? Result.Refused : Result.Failed, e.Message), EventType.Refused);
        }
    }

    private void Show(Screen screen)
    {
        _screen = screen;
        if (_state.Result != Result.Ok)
        {
            Enter(new(Result.Ok, ""), EventType.Connected);
        }
    }

    private void Enter(LinkState state, EventType type)
    {
        if (!_closing.IsCancellationRequested)
        {
            _state = state;
            _events.Add(type, state.Cause);
        }
    }

    private async Task<string> NextTokenAsync(CancellationToken cancellationToken)
    {
        if (!_newTokens.Reader.TryPeek(out _))
        {
            _events.Add(EventType.NeedsToken);
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            patience.CancelAfter(WaitForToken);
            Task coming = _newTokens.Reader.WaitToReadAsync(patience.Token).AsTask();
            await coming.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (_newTokens.Reader.TryRead(out var token))
        {
            _token = token;
        }

        return _token;
    }
}

/// <summary>How a connection stands, and why.</summary>
internal sealed record LinkState(Result Result, string Cause)
{
    public bool IsFinal => Result is Result.Refused or Result.Failed;
}
