using OpenTK.Graphics.OpenGL4;

namespace OverlayGame;

/// <summary>The game's own drawing. It sets its OpenGL state once, and relies on it in every frame after.</summary>
internal sealed class Scene
{
    private const int Tiles = 24;

    private const string Vertex = """
        #version 330 core
        uniform float time;
        uniform float aspect;
        uniform bool crystal;
        out vec3 tint;
        void main() {
            int face = gl_VertexID / 3, corner = gl_VertexID % 3;
            vec3 at;
            if (crystal) {
                float turn = time * 0.7 + float(face % 6 + (face < 6 ? corner : 2 - corner)) * 1.0472;
                bool tip = corner == (face < 6 ? 2 : 0);
                at = tip ? vec3(0, face < 6 ? 1.3 : -1.0, 0) : vec3(cos(turn), 0, sin(turn)) * 0.6;
                at += vec3(0, 0.1 * sin(time * 1.5), 7);
                float warmth = 0.5 - 0.5 * sin(time * 0.7 + float(face % 6) * 1.0472 + 1.2);
                tint = mix(vec3(0.55, 0.08, 0.05), vec3(1.0, 0.7, 0.25), warmth);
            } else {
                ivec2 tile = ivec2(face / 2 % 24, face / 48);
                ivec2 step = ivec2(corner == 1, corner == 2);
                vec2 ground = vec2(tile + (face % 2 == 0 ? step : 1 - step)) * 1.5;
                at = vec3(ground.x - 18.0, -1.6, ground.y + 2.0);
                vec3 stone = (tile.x + tile.y) % 2 == 0 ? vec3(0.36, 0.24, 0.24) : vec3(0.27, 0.18, 0.2);
                tint = mix(vec3(0.05, 0.04, 0.09), stone, exp(-0.2 * distance(at.xz, vec2(0, 7))));
            }
            gl_Position = vec4(at.x * 2.0 / aspect, at.y * 2.0, at.z - 1.0, at.z);
        }
        """;

    private const string Fragment = """
        #version 330 core
        in vec3 tint;
        out vec4 pixel;
        void main() { pixel = vec4(tint, 0.5); }
        """;

    private readonly int _program = GL.CreateProgram();

    public Scene()
    {
        foreach (var (type, source) in new[] { (ShaderType.VertexShader, Vertex), (ShaderType.FragmentShader, Fragment) })
        {
            var shader = GL.CreateShader(type);
            GL.ShaderSource(shader, source);
            GL.CompileShader(shader);
            GL.AttachShader(_program, shader);
        }

        GL.LinkProgram(_program);
        GL.UseProgram(_program);
        GL.BindVertexArray(GL.GenVertexArray());
        GL.Enable(EnableCap.DepthTest);
        GL.ClearColor(0.05f, 0.04f, 0.09f, 1);
    }

    public void Draw(float seconds, int width, int height)
    {
        GL.Viewport(0, 0, width, height);
        GL.Clear(ClearBufferMask.ColorBufferBit | ClearBufferMask.DepthBufferBit);
        GL.Uniform1(GL.GetUniformLocation(_program, "time"), seconds);
        GL.Uniform1(GL.GetUniformLocation(_program, "aspect"), (float)width / height);
        GL.Uniform1(GL.GetUniformLocation(_program, "crystal"), 1);
        GL.DrawArrays(PrimitiveType.Triangles, 0, 12 * 3);
        GL.Uniform1(GL.GetUniformLocation(_program, "crystal"), 0);
        GL.DrawArrays(PrimitiveType.Triangles, 0, Tiles * Tiles * 6);
    }
}
