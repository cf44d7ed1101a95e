using Embers.Text;

namespace Embers.Render;

/// <summary>Text under the pointer that has a <c>click</c> or a <c>hover</c>. What to do about it is up to the game.</summary>
/// <param name="Message">The message that it is part of.</param>
/// <param name="Click">What a click on it means, if anything.</param>
/// <param name="Hover">What pointing at it means, if anything.</param>
public readonly record struct TextHit(ScreenMessage Message, Interaction? Click, Interaction? Hover);
