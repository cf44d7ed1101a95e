using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Embers.Testing;

namespace Embers.Render.Tests;

public sealed class HlslTests
{
    [Theory]
    [InlineData("vert")]
    [InlineData("frag")]
    public async Task The_HLSL_was_made_from_todays_GLSL_and_compiles(string stage)
    {
        var hlsl = stage == "vert" ? ShaderSource.VertexHlsl : ShaderSource.PixelHlsl;
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ShaderSource.Glsl)));
        using var folder = new Scratch();
        string[] arguments =
            ["--quiet", "-D", "-V", "-e", "main", "-S", stage, "-o", folder["out.spv"], folder.Write("in.hlsl", hlsl)];

        using var compiler = Process.Start(new ProcessStartInfo("glslangValidator", arguments) { RedirectStandardOutput = true });
        var complaints = await compiler.StandardOutput.ReadToEndAsync();
        await compiler.WaitForExitAsync();

        Assert.True(hlsl.Contains(hash, StringComparison.Ordinal), "embers.glsl has changed. Run scripts/hlsl.");
        Assert.True(compiler.ExitCode == 0, complaints);
    }
}
