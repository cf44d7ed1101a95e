using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>
/// The manual says what the program does. scripts/try-packages runs the README's snippet and the commands that install.
/// </summary>
public sealed class ManualTests : IDisposable
{
    private readonly InProcess _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task The_help_is_the_approved_one()
    {
        static IEnumerable<string[]> Paths(IEnumerable<Command> verbs) =>
            verbs.SelectMany(verb => Paths(verb.Subcommands).Prepend([]), (verb, rest) => (string[])[verb.Name, .. rest]);

        var pages = await Task.WhenAll(Paths(Verbs.All()).Prepend([]).Select(path => _cli.RunAsync([.. path, "--help"])));

        // The options that every command has are listed once, on the first page.
        static string Squeezed(string line) => Regex.Replace(line, @"(?<=\S) {2,}", "  ");
        var common = pages[0].Lines.Where(line => line.StartsWith("  -", StringComparison.Ordinal)).Select(Squeezed).ToHashSet();
        var texts = pages.Select((page, number) =>
            string.Join('\n', page.Succeeded().Lines.Select(Squeezed).Where(line => number == 0 || !common.Contains(line))));
        Approved.Check("docs/help.txt", string.Join("\n\n", texts).TrimEnd() + "\n");
        Assert.Matches(@"^\d+\.\d+\.\d+", (await EmbersProcess.RunAsync(_cli.Folder.Path, "--version")).Succeeded().Out);
    }

    [Fact]
    public void The_page_of_effects_comes_from_their_declarations()
    {
        static string Names(string name, IEnumerable<string> aliases) =>
            string.Join(", ", aliases.Prepend(name).Select(each => $"`{each}`"));

        var written = File.ReadAllText(Repo.File("docs/effects.md")).Split("\n###")[0];
        Approved.Check(
            "docs/effects.md",
            written
                + string.Concat(
                    new EffectRegistry().All.Select(effect =>
                        $"\n### {Names(effect.Name, effect.Aliases)}\n\n{effect.Summary}\n\n| Key | Default | Takes | "
                        + "|\n|---|---|---|---|\n"
                        + string.Concat(
                            effect.Parameters.Select(each =>
                                $"| {Names(each.Name, each.Aliases)} | {each.Default} | {EffectsVerb.Takes(each)} | "
                                + $"{each.Summary} |\n")))));
    }

    [Fact]
    public void Every_link_leads_somewhere() =>
        Assert.Empty(
            from page in Directory.GetFiles(Repo.File("docs"), "*.md").Append(Repo.File("README.md"))
            from link in Regex.Matches(File.ReadAllText(page), @"\]\(([^)#:]*)(?:#([^)]*))?\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)
            where
                !Path.Exists(target)
                || (
                    link.Groups[2].Success
                    && !File.ReadLines(target)
                        .Any(line =>
                            line.StartsWith('#')
                            && Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-'), "[^a-z0-9-]", "")
                                == link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}");

    [Fact]
    public async Task Every_command_of_the_getting_started_page_works()
    {
        var port = FreePort.Next();
        var lines = Regex
            .Matches(File.ReadAllText(Repo.File("docs/getting-started.md")), "```sh\n(.*?)\n```", RegexOptions.Singleline)
            .SelectMany(block => block.Groups[1].Value.Replace("5080", $"{port}").Split('\n'))
            .Where(line => !line.StartsWith("dotnet ", StringComparison.Ordinal))
            .ToList();
        _cli.Folder.Write("config/embers.conf", $"embers.server.listen = \"http://127.0.0.1:{port}\"");
        using var display = new Xvfb();
        List<EmbersProcess> running = [];
        try
        {
            foreach (var line in lines)
            {
                if (line is "embers serve" or "embers view alice")
                {
                    running.Add(EmbersProcess.Start(_cli.Folder.Path, line.Split(' ')[1..], display.Environment));
                    await running[^1].WaitForLineAsync(line == "embers serve" ? "is listening" : "Watching");
                    continue;
                }

                var script =
                    $"embers() {{ dotnet '{Path.Combine(AppContext.BaseDirectory, "embers.dll")}' \"$@\"; }}; {line} 2>&1";
                using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", script])
                {
                    WorkingDirectory = _cli.Folder.Path,
                    RedirectStandardOutput = true,
                    Environment = { ["no_proxy"] = "*", ["EMBERS_KEY"] = null },
                });
                var output = await shell.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Limit);
                await shell.WaitForExitAsync();
                Assert.True(shell.ExitCode == 0, $"{line}\n{output}");
            }

            // The rainbow has a red that the window's backdrop lacks.
            await Wait.Until(() => display.Screenshot().Count(pixel => pixel >> 16 == 0xFF && (pixel & 0xFF) == 0x45) > 100);
            Assert.True(Images.Count(_cli.Folder["moment.png"], 0xFFFFFF) > 100);
        }
        finally
        {
            running.ForEach(process => process.Dispose());
        }
    }
}
