using Embers.Render;
using Microsoft.Xna.Framework;
using Microsoft.Xna.Framework.Input;

namespace MonoGameOverlay;

/// <summary>MonoGame tells which buttons are down. Embers wants each press once, so this remembers the frame before.</summary>
internal sealed class Controls
{
    private KeyboardState _keys;
    private GamePadState _pad;
    private MouseState _mouse;

    public static Vector2 Direction()
    {
        var keys = Keyboard.GetState();
        int Held(Keys key) => keys.IsKeyDown(key) ? 1 : 0;
        return new Vector2(Held(Keys.Right) - Held(Keys.Left), Held(Keys.Down) - Held(Keys.Up));
    }

    public void PassTo(PlayerInput input)
    {
        var keys = Keyboard.GetState();
        var pad = GamePad.GetState(PlayerIndex.One);
        var mouse = Mouse.GetState();
        bool IsPressed(Keys key, Buttons button) =>
            (keys.IsKeyDown(key) && _keys.IsKeyUp(key)) || (pad.IsButtonDown(button) && _pad.IsButtonUp(button));

        if (IsPressed(Keys.Up, Buttons.DPadUp))
        {
            input.Up();
        }

        if (IsPressed(Keys.Down, Buttons.DPadDown))
        {
            input.Down();
        }

        if (IsPressed(Keys.Enter, Buttons.A))
        {
            input.Confirm();
        }

        // A pointer that rests on a choice must not take the focus back from the keyboard.
        if (mouse.Position != _mouse.Position)
        {
            input.PointerMove(mouse.X, mouse.Y);
        }

        if (mouse.LeftButton == ButtonState.Pressed && _mouse.LeftButton == ButtonState.Released)
        {
            input.PointerPress(mouse.X, mouse.Y);
        }

        _keys = keys;
        _pad = pad;
        _mouse = mouse;
    }
}
