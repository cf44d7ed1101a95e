using System.Runtime.InteropServices;
using Embers.Render;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>A WebGL2 back end that uses only what is public: the shader as one program, the vertices and the textures.</summary>
public sealed class PublicShaderTests(Browser browser) : IClassFixture<Browser>
{
    private const string Paint = """
        ([source, width, height, vertices, indices, batches]) => {
          const gl = Object.assign(document.createElement('canvas'), { width, height })
              .getContext('webgl2', { antialias: false });
          const program = gl.createProgram();
          for (const [type, stage] of [[gl.VERTEX_SHADER, 'VERTEX'], [gl.FRAGMENT_SHADER, 'FRAGMENT']]) {
            const shader = gl.createShader(type);
            gl.shaderSource(shader, `#version 300 es\n#define EMBERS_${stage}\n${source}`);
            gl.compileShader(shader);
            if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
            gl.attachShader(program, shader);
          }
          gl.linkProgram(program);
          gl.useProgram(program);
          gl.uniform4f(gl.getUniformLocation(program, 'embersToClip'), 2 / width, 2 / height, -1, -1);
          for (const [target, bytes] of [[gl.ARRAY_BUFFER, vertices], [gl.ELEMENT_ARRAY_BUFFER, indices]]) {
            gl.bindBuffer(target, gl.createBuffer());
            gl.bufferData(target, Uint8Array.fromBase64(bytes), gl.STATIC_DRAW);
          }
          for (const [at, [size, offset]] of [[2, 0], [2, 8], [4, 16], [4, 32], [1, 36]].entries()) {
            gl.vertexAttribPointer(at, size, at === 3 ? gl.UNSIGNED_BYTE : gl.FLOAT, at === 3, 40, offset);
            gl.enableVertexAttribArray(at);
          }
          gl.clearColor(0, 0, 0, 1);
          gl.clear(gl.COLOR_BUFFER_BIT);
          gl.enable(gl.BLEND);
          gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
          for (const [start, count, isColor, side, layers, texels] of batches) {
            if (texels) {
              gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
              gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, isColor ? gl.RGBA8 : gl.R8, side, side, layers, 0,
                isColor ? gl.RGBA : gl.RED, gl.UNSIGNED_BYTE, Uint8Array.fromBase64(texels));
              gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
            }
            gl.drawElements(gl.TRIANGLES, count * 6, gl.UNSIGNED_INT, start * 6 * 4);
          }
          const pixels = new Uint8Array(width * height * 4);
          gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
          return pixels.toBase64();
        }
        """;

    [Fact]
    public async Task The_public_shader_draws_every_kind_of_quad_in_WebGL2()
    {
        var list = ReferenceFrame.All.Single(frame => frame.Name == "blending").List;
        var vertices = new DrawVertex[list.Quads.Length * DrawListMesh.VerticesPerQuad];
        var indices = new int[list.Quads.Length * DrawListMesh.IndicesPerQuad];
        var cpu = Enumerable.Repeat(0xFF000000, list.Width * list.Height).ToArray();
        list.WriteVertices(vertices);
        list.WriteIndices(indices);
        list.DrawOver(cpu);
        await using var context = await browser.NewContextAsync(new());
        var page = await context.NewPageAsync();

        object[] frame = [ShaderSource.Glsl, list.Width, list.Height, Base64(vertices), Base64(indices), BatchesOf(list)];
        var drawn = Convert.FromBase64String(await page.EvaluateAsync<string>(Paint, frame));

        var match = PixelMatch.Of(cpu, MemoryMarshal.Cast<byte, uint>(drawn).ToArray());
        Assert.True(match.IsClose, $"{match}");
        Assert.Equal(4, list.Batches.ToArray().DistinctBy(batch => batch.Kind).Count());
    }

    private static string Base64<T>(T[] items)
        where T : struct =>
        Convert.ToBase64String(MemoryMarshal.AsBytes(items.AsSpan()));

    private static object[][] BatchesOf(DrawList list) => Array.ConvertAll(list.Batches.ToArray(), object[] (batch) =>
        batch.Texture is { } texture
            ? [batch.Start, batch.Count, texture.IsColor, texture.Width, texture.Layers, Base64(TexelsOf(texture))]
            : [batch.Start, batch.Count]);

    private static byte[] TexelsOf(DrawTexture texture) =>
        [.. Enumerable.Range(0, texture.Layers).SelectMany(layer => texture.PixelsOf(layer).ToArray())];
}
