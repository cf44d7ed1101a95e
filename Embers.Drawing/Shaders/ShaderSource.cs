namespace Embers.Render;

/// <summary>
/// The shader that draws the vertices of <see cref="DrawListMesh.WriteVertices"/>. Its first lines say how to use it.
/// </summary>
public static class ShaderSource
{
    /// <summary>
    /// Both stages, for OpenGL 3.3, OpenGL ES 3 and WebGL2. Before it go a <c>#version</c> line, and then
    /// <c>#define EMBERS_VERTEX</c> or <c>#define EMBERS_FRAGMENT</c>.
    /// </summary>
    public static string Glsl => field ??= Read("embers.glsl");

    /// <summary>The vertex stage for Direct3D, made from <see cref="Glsl"/>.</summary>
    public static string VertexHlsl => field ??= Read("embers.vertex.hlsl");

    /// <summary>The pixel stage for Direct3D, made from <see cref="Glsl"/>.</summary>
    public static string PixelHlsl => field ??= Read("embers.pixel.hlsl");

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ShaderSource).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
