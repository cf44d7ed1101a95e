using Embers.Text;

namespace Embers.Render;

/// <summary>What a <see cref="ScreenWindow"/> shows, and by which clock. Its callbacks run on the window's own thread.</summary>
public sealed record WindowOptions
{
    /// <summary>The text of its title bar.</summary>
    public string Title { get; init; } = "Embers";

    /// <summary>In pixels, until the user resizes it.</summary>
    public int Width { get; init; } = 1280;

    /// <summary>In pixels, until the user resizes it.</summary>
    public int Height { get; init; } = 720;

    /// <summary>What is behind the text.</summary>
    public Backdrop Backdrop { get; init; } = Backdrop.Dusk;

    /// <summary>What to draw with, and the callbacks.</summary>
    public RenderOptions Render { get; init; } = new();

    /// <summary>Gives each frame's instant: the server's clock for a live screen, or one that can pause for a replay.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Told of each key that is pressed, apart from Escape, which closes the window.</summary>
    public Action<ConsoleKey>? OnKey { get; init; }

    /// <summary>
    /// If set, the keyboard and the mouse answer messages that wait, and this is given what the server must be told. Pass that to
    /// <see cref="ViewerConnection.Send"/>.
    /// </summary>
    public Action<MessageInput>? OnInput { get; init; }

    /// <summary>Given the size and settings of each frame, for <see cref="ViewerConnection.Details"/>.</summary>
    public Action<ViewerDetails>? OnDetails { get; init; }

    /// <summary>Given each choice as it gets the focus, for a screen reader. It needs <see cref="OnInput"/>.</summary>
    public Action<string>? OnFocus { get; init; }
}
