using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>
/// A program for each <see cref="QuadKind"/>, since a software rasteriser would run every branch of a shared one.
/// </summary>
internal static class GlShaders
{
    public static GlProgram Link(QuadKind kind, bool isSquared)
    {
        var program = GL.CreateProgram();
        var falloff = isSquared ? "#define EMBERS_FALLOFF_IS_2" : "";
        Attach(program, ShaderType.VertexShader, "#define EMBERS_VERTEX");
        Attach(program, ShaderType.FragmentShader, $"#define EMBERS_FRAGMENT\n#define EMBERS_KIND {(int)kind}\n{falloff}");
        GL.LinkProgram(program);
        GL.GetProgram(program, GetProgramParameterName.LinkStatus, out var linked);
        if (linked == 0)
        {
            throw new EmbersException(
                $"Embers needs OpenGL 3.3, and '{GL.GetString(StringName.Version)}' refused its shaders: " +
                GL.GetProgramInfoLog(program).ReplaceLineEndings(" "));
        }

        return new GlProgram(program, GL.GetUniformLocation(program, "embersToClip"));
    }

    private static void Attach(int program, ShaderType type, string defines)
    {
        var shader = GL.CreateShader(type);
        GL.ShaderSource(shader, $"#version 330 core\n{defines}\n{ShaderSource.Glsl}");
        GL.CompileShader(shader);
        GL.AttachShader(program, shader);
        GL.DeleteShader(shader);
    }
}

/// <summary>A linked program, and the location of its one uniform.</summary>
internal readonly record struct GlProgram(int Name, int ToClip);
