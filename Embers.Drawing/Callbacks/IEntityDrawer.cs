using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>A game's own way to draw inline entities, such as with their models.</summary>
public interface IEntityDrawer
{
    /// <summary>Whether it will draw this entity. If not, the entity's icon shows. It is asked in each frame.</summary>
    bool CanDraw(InlineEntity entity);

    /// <summary>
    /// Draws it. An <c>Overlay</c> calls this after the text, with the game's OpenGL state back in place.
    /// </summary>
    void Draw(in PlacedEntity entity);
}

/// <summary>Where an inline entity is in one frame, with its effects applied.</summary>
/// <param name="Entity">Every parameter of its tag.</param>
/// <param name="Center">The middle of its square, in pixels from the top left.</param>
/// <param name="Size">The side of that square, in pixels.</param>
/// <param name="Rotation">How far the square is turned, in radians clockwise.</param>
/// <param name="Color">Its tint and opacity, each from 0 to 1, not premultiplied.</param>
/// <param name="Age">The time since its message opened, to animate by.</param>
public readonly record struct PlacedEntity(
    InlineEntity Entity,
    Vector2 Center,
    float Size,
    float Rotation,
    Vector4 Color,
    TimeSpan Age)
{
    /// <summary>Its degrees about the vertical axis in this frame, with its spin added.</summary>
    public float Yaw => (float)((Entity.Yaw + (Entity.Spin * Age.TotalMilliseconds / Duration.MillisecondsPerTick)) % 360);
}
