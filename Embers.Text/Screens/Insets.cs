namespace Embers.Render;

/// <summary>The room at each edge of the screen that messages keep out of, in pixels.</summary>
/// <param name="Left">The room at the left.</param>
/// <param name="Top">The room at the top, as for a notch.</param>
/// <param name="Right">The room at the right.</param>
/// <param name="Bottom">The room at the bottom, as for an on-screen keyboard.</param>
public readonly record struct Insets(int Left, int Top, int Right, int Bottom);
