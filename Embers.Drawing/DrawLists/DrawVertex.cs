using System.Numerics;
using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>One corner of a quad, as the shader of <c>ShaderSource</c> takes it. It is 40 bytes, in this order.</summary>
/// <param name="Position">In pixels from the top left.</param>
/// <param name="Uv">Texture coordinates from 0 to 1, from the top left. For a box, pixels from its centre.</param>
/// <param name="Shape">Slope, bias, falloff and texture layer. For a box: half width, half height, radius and stroke.</param>
/// <param name="Color">Premultiplied, with red in the lowest byte and alpha in the highest.</param>
/// <param name="Kind">Its batch's <see cref="QuadKind"/>, as a number.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct DrawVertex(Vector2 Position, Vector2 Uv, Vector4 Shape, uint Color, float Kind);
