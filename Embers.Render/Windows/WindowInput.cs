namespace Embers.Render;

/// <summary>Passes a window's keys and pointer to the messages that wait, and its keys to whoever opened it.</summary>
internal sealed class WindowInput
{
    private readonly PlayerInput? _player;
    private readonly Action<ConsoleKey>? _onKey;

    public WindowInput(GlWindow window, PlayerInput player, WindowOptions options)
    {
        _onKey = options.OnKey;
        window.KeyPressed += KeyPressed;
        if (options.OnInput is null)
        {
            return;
        }

        _player = player;
        player.Sent += options.OnInput;
        player.FocusChanged += options.OnFocus;
        window.PointerMoved += (x, y) => player.PointerMove(x, y);
        window.PointerPressed += (x, y) => player.PointerPress(x, y);
    }

    /// <summary>Whether the user has pressed Escape.</summary>
    public bool IsEscaped { get; private set; }

    private void KeyPressed(ConsoleKey key, bool isRepeat)
    {
        switch (key)
        {
            case ConsoleKey.None:
                return;
            case ConsoleKey.Escape:
                IsEscaped = true;
                return;

            // A key that is held down to hurry the text must not go on to pick a choice.
            case ConsoleKey.Enter or ConsoleKey.Spacebar when !isRepeat:
                _player?.Confirm();
                break;
            case ConsoleKey.UpArrow or ConsoleKey.LeftArrow:
                _player?.Up();
                break;
            case ConsoleKey.DownArrow or ConsoleKey.RightArrow:
                _player?.Down();
                break;
        }

        _onKey?.Invoke(key);
    }
}
