using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Builds programs against a copy of what scripts/libembers has made, as a game's developer would.</summary>
public sealed class Toolchain : IDisposable
{
    private readonly Scratch _folder = new();

    public Toolchain()
    {
        var built = Repo.File("artifacts/libembers");
        Assert.True(Directory.Exists(built), "Run scripts/libembers first.");
        foreach (var file in Directory.GetFiles(built, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, _folder.Write($"plugins/{Path.GetRelativePath(built, file)}", ""), overwrite: true);
        }
    }

    /// <summary>The library's folder, which is not that of the programs.</summary>
    public string Library => _folder["plugins"];

    /// <summary>Compiles C files of the checkout, with every warning as an error, and gives the program's path.</summary>
    public async Task<string> CompileAsync(params string[] sources)
    {
        var program = _folder[Path.GetFileNameWithoutExtension(sources[0])];
        var sdl = sources.Length == 1 ? "" : (await RunAsync("sdl2-config", "--cflags", "--libs")).Out + " -lGL";
        await RunAsync(
            "gcc",
            [
                "-O2", "-Wall", "-Wextra", "-Werror", "-pthread", "-o", program, .. sources.Select(Repo.File),
                $"-I{Library}", $"-I{Repo.File("examples/sdl")}", $"-L{Library}", "-lembers", "-Wl,-rpath,$ORIGIN/plugins",
                .. sdl.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries),
            ]);
        return program;
    }

    /// <summary>Starts a program that has no way to find .NET.</summary>
    public EmbersProcess Start(string program, string[] arguments, Dictionary<string, string> environment = null)
    {
        string[] variables = [.. (environment ?? []).Select(variable => $"{variable.Key}={variable.Value}")];
        return EmbersProcess.StartProgram(_folder.Path, ["env", "-i", .. variables, program, .. arguments]);
    }

    /// <summary>Runs a tool, which must succeed.</summary>
    public async Task<CommandResult> RunAsync(string tool, params string[] arguments)
    {
        using var process = EmbersProcess.StartProgram(_folder.Path, [tool, .. arguments]);
        return (await process.WaitForExitAsync()).Succeeded();
    }

    public void Dispose() => _folder.Dispose();
}
