namespace Embers.Render;

/// <summary>Passes a window's keys and pointer to the messages that wait, and its keys to whoever opened it.</summary>
internal sealed class WindowInput
{
    private const float PixelsPerNotch = 60;

    private readonly PlayerInput? _player;
    private readonly Action<ConsoleKey>? _onKey;
    private string _halfCharacter = "";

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
        window.PointerPressed += (x, y) => player.PointerDown(x, y);
        window.PointerReleased += (x, y) => player.PointerUp(x, y);
        window.WheelTurned += (x, y, notches) => player.Scroll(x, y, notches * PixelsPerNotch);
        window.CharacterTyped += CharacterTyped;
    }

    /// <summary>Whether the user has pressed Escape.</summary>
    public bool IsEscaped { get; private set; }

    private void CharacterTyped(char unit)
    {
        if (char.IsHighSurrogate(unit))
        {
            _halfCharacter = unit.ToString();
            return;
        }

        _player?.Type(_halfCharacter + unit);
        _halfCharacter = "";
    }

    private void KeyPressed(ConsoleKey key, bool isRepeat)
    {
        switch (key)
        {
            case ConsoleKey.None:
                return;
            case ConsoleKey.Escape:
                IsEscaped = true;
                return;
            case ConsoleKey.Spacebar when _player?.IsTyping == true:
                break;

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
            case ConsoleKey.PageUp:
                _player?.PageUp();
                break;
            case ConsoleKey.PageDown:
                _player?.PageDown();
                break;
            case ConsoleKey.Backspace:
                _player?.Backspace();
                break;
        }

        _onKey?.Invoke(key);
    }
}
