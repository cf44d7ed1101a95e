using Embers.Render;
using Embers.Text;
using Microsoft.Xna.Framework;
using Microsoft.Xna.Framework.Graphics;
using Microsoft.Xna.Framework.Input;

namespace MonoGameOverlay;

/// <summary>A hero walks about with the arrow keys, and stands still while a message waits for an answer.</summary>
internal sealed class Courtyard : Game
{
    private const int Tile = 60;

    private readonly ViewerConnection _viewer;
    private readonly CancellationTokenSource _quitting = new();
    private readonly Controls _controls = new();
    private volatile Screen _screen = new("", default, []);
    private Task _viewing = null!;
    private Overlay _overlay = null!;
    private SpriteBatch _sprites = null!;
    private Texture2D _white = null!;
    private Vector2 _hero = new(130, 130);

    public Courtyard(ViewerConnection viewer)
    {
        _viewer = viewer;
        _ = new GraphicsDeviceManager(this) { PreferredBackBufferWidth = 960, PreferredBackBufferHeight = 540 };
        IsMouseVisible = true;
    }

    protected override void LoadContent()
    {
        _sprites = new SpriteBatch(GraphicsDevice);
        _white = new Texture2D(GraphicsDevice, 1, 1);
        _white.SetData([Color.White]);

        // MonoGame's OpenGL context is current here.
        _overlay = new Overlay(new RenderOptions { OnWarning = Console.Error.WriteLine });
        _overlay.Input.Sent += _viewer.Send;
        _overlay.Input.FocusChanged += Console.WriteLine;
        _viewing = _viewer.RunAsync(newest => _screen = newest, _quitting.Token);
    }

    protected override void Update(GameTime gameTime)
    {
        // The connection mends itself, so it ends only if the server refuses the token.
        if (_viewing.Exception is { } refusal)
        {
            Console.Error.WriteLine(refusal.GetBaseException().Message);
            Exit();
        }

        if (Keyboard.GetState().IsKeyDown(Keys.Escape))
        {
            Exit();
        }

        _controls.PassTo(_overlay.Input);
        if (!_overlay.Input.IsWaiting)
        {
            _hero += Controls.Direction() * 200 * (float)gameTime.ElapsedGameTime.TotalSeconds;
        }
    }

    protected override void Draw(GameTime gameTime)
    {
        var size = GraphicsDevice.Viewport;
        GraphicsDevice.Clear(new Color(0x1E, 0x2A, 0x24));
        _sprites.Begin();
        for (var y = 0; y < size.Height; y += Tile)
        {
            for (var x = 0; x < size.Width; x += Tile)
            {
                _sprites.Draw(_white, new Rectangle(x + 2, y + 2, Tile - 4, Tile - 4), new Color(0x2B, 0x3A, 0x32));
            }
        }

        _sprites.Draw(_white, new Rectangle(_hero.ToPoint(), new Point(40)), new Color(0x50, 0xA0, 0xF0));
        _sprites.End();

        // After End(), so that the game's sprites have reached OpenGL.
        _overlay.Draw(_screen, _viewer.Clock.GetUtcNow(), size.Width, size.Height);
        _viewer.Details = _overlay.Frames.Details;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _quitting.Cancel();
            _overlay?.Dispose();
            _sprites?.Dispose();
            _white?.Dispose();
        }

        base.Dispose(disposing);
    }
}
