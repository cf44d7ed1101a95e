namespace Embers.Render;

/// <summary>How the render actor tells its <see cref="ScreenWindow"/> that the window has opened, or gone.</summary>
internal sealed class WindowSignals
{
    public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
