using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// A program for each <see cref="QuadKind"/>, since a software rasteriser would run every branch of a shared one.
/// </summary>
internal static class GlShaders
{
    private const string Vertex = """
        #version 330 core
        layout(location = 0) in vec4 corner;
        layout(location = 1) in vec4 cornerShape;
        layout(location = 2) in vec4 cornerColor;
        noperspective out vec2 uv;
        flat out vec4 shape;
        flat out vec4 color;
        noperspective out vec4 shade;
        void main() {
            gl_Position = vec4(corner.xy, 0.0, 1.0);
            uv = corner.zw;
            shape = cornerShape;
            color = cornerColor;
            shade = cornerColor;
        }
        """;

    private const string Fragment = """
        #version 330 core
        uniform sampler2DArray page;
        noperspective in vec2 uv;
        flat in vec4 shape;
        flat in vec4 color;
        noperspective in vec4 shade;
        layout(location = 0) out vec4 pixel;
        float saturate(float value) { return clamp(value, 0.0, 1.0); }
        float square(float value) { return value * value; }
        vec4 texel() { return textureLod(page, vec3(uv, shape.w), 0.0); }
        float field() { return saturate(texel().r * shape.x + shape.y); }
        float box() {
            vec2 beyond = abs(uv) - shape.xy + shape.z;
            float inside = shape.z - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
            return saturate(inside + 0.5) - (shape.w > 0.0 ? saturate(inside + 0.5 - shape.w) : 0.0);
        }
        """;

    public static int Link(QuadKind kind, bool isSquared)
    {
        var pixel = kind switch
        {
            QuadKind.Field => "color * field()",
            QuadKind.Halo when isSquared => "color * square(field())",
            QuadKind.Halo => "color * pow(field(), shape.z)",
            QuadKind.Image => "color * texel()",
            _ => "shade * box()",
        };
        var program = GL.CreateProgram();
        Attach(program, ShaderType.VertexShader, Vertex);
        Attach(program, ShaderType.FragmentShader, $"{Fragment}\nvoid main() {{ pixel = {pixel}; }}");
        GL.LinkProgram(program);
        GL.GetProgram(program, GetProgramParameterName.LinkStatus, out var linked);
        return linked != 0 ? program : throw new EmbersException(
            $"Embers needs OpenGL 3.3, and '{GL.GetString(StringName.Version)}' refused its shaders: " +
            GL.GetProgramInfoLog(program).ReplaceLineEndings(" "));
    }

    private static void Attach(int program, ShaderType type, string source)
    {
        var shader = GL.CreateShader(type);
        GL.ShaderSource(shader, source);
        GL.CompileShader(shader);
        GL.AttachShader(program, shader);
        GL.DeleteShader(shader);
    }
}
