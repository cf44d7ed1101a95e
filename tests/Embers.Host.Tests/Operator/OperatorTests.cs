using System.Security.Cryptography;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class OperatorTests : IDisposable
{
    private const string Remap = """{"remaps":[{"source":"oldmod:*","target":"newmod:*"}]}""";

    private static readonly string Plugin = Repo.Example("SamplePlugin");
    private static readonly string PluginRules = Repo.File("examples/SamplePlugin/mixinhelper.json");

    private readonly InProcess _cli = new();

    private Scratch Folder => _cli.Folder;

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_logged_item_replays_with_its_new_icon_and_the_log_is_unchanged()
    {
        Images.Write(Folder["pack/assets/newmod/textures/item/silver_ingot.png"], 0, 255, 0);
        (await _cli.RunAsync("send", "alice", "forever", "<item id=oldmod:silver_ingot/>")).Succeeded();
        var log = SHA256.HashData(File.ReadAllBytes(Folder["data/embers.db"]));
        Assert.Equal(0, await GreenAsync("replay", "alice", "--pack", Folder["pack"]));

        Folder.Write("config/remapids/remaps/gone.json", Remap);

        Assert.True(await GreenAsync("replay", "alice", "--pack", Folder["pack"]) > 400);
        Assert.Equal(log, SHA256.HashData(File.ReadAllBytes(Folder["data/embers.db"])));
    }

    [Fact]
    public async Task A_live_viewer_gets_the_new_ids()
    {
        await using var server = new TestServer();
        server.Cli.Folder.Write("config/remapids/remaps/gone.json", Remap);
        await server.InitializeAsync();
        await server.SendAsync("alice", "<entity id=oldmod:pig/>");

        Assert.Equal(
            new InlineEntity("newmod:pig"),
            (await server.Embers.WatchAsync("alice").FirstAsync()).Messages[0].Message.Spans[0].Inline);
    }

    [Fact]
    public async Task Remaps_are_resolved_explained_checked_and_applied()
    {
        Folder.Write("config/remapids/remaps/gone.json", Remap);
        Folder.Write("pack/data/x/recipe/a.json", """{"result":{"id":"oldmod:tin"}}""");

        Assert.Equal(["newmod:tin"], (await _cli.RunAsync("remap", "resolve", "oldmod:tin", "--type", "item")).Succeeded().Lines);
        Assert.Matches(
            @"oldmod:tin -> newmod:tin .*gone\.json:1",
            (await _cli.RunAsync("remap", "resolve", "oldmod:tin", "--type", "loot_table", "--explain")).Out);
        Assert.Equal(
            ["data/x/recipe/a.json"],
            (await _cli.RunAsync("remap", "apply", Folder["pack"], "--out", Folder["new"])).Succeeded().Lines);
        (await _cli.RunAsync("remap", "check")).Succeeded();
        Folder.Write("config/remapids/remaps/loop.json", """{"remaps":[{"source":"newmod:*","target":"oldmod:*"}]}""");
        Assert.Equal(1, (await _cli.RunAsync("remap", "check")).ExitCode);
    }

    [Fact]
    public async Task A_broken_plugin_is_named_and_draws_correctly_under_its_rule_or_once_patched()
    {
        Directory.CreateDirectory(Folder["plugins"]);
        File.Copy(Plugin, Folder["plugins/SamplePlugin.dll"]);
        Folder.Write("plugins/junk.dll", "not an assembly");
        var broken = (await _cli.RunAsync("render", "<toxic>HH", "--out", Folder["a.png"])).Succeeded();
        Assert.All(["'toxic' failed", "junk.dll"], name => Assert.Single(broken.ErrorLines, line => line.Contains(name)));
        Assert.True(Images.Count(Folder["a.png"], 0xFFFFFF) > 50);

        File.Copy(PluginRules, Folder["config/mixinhelper.json"]);
        var patched = await GreenAsync("render", "<toxic>HH");
        Assert.True(patched > 50);
        Assert.Equal(File.ReadAllBytes(Plugin), File.ReadAllBytes(Folder["plugins/SamplePlugin.dll"]));

        File.Delete(Folder["config/mixinhelper.json"]);
        Assert.Contains(
            "Emptied PlaySound(I)V",
            (await _cli.RunAsync("patch", Plugin, "--rules", PluginRules, "--out", Folder["plugins/SamplePlugin.dll"]))
                .Succeeded()
                .Out);
        Assert.Equal(patched, await GreenAsync("render", "<toxic>HH"));
    }

    [Fact]
    public async Task The_servers_logging_follows_a_Log4j_file_a_plugins_filter_and_rules_as_they_are_saved()
    {
        await using var server = new ServerProcess();
        Directory.CreateDirectory(server.Folder["plugins"]);
        File.Copy(Plugin, server.Folder["plugins/SamplePlugin.dll"]);
        server.Folder.Write("config/log4j2.xml", """
            <Configuration>
              <Appenders><File name="f" fileName="logs/all.log">
                <KeywordFilter keyword="executed" onMatch="DENY" onMismatch="NEUTRAL"/><PatternLayout pattern="%p %c: %m%n"/>
              </File></Appenders>
              <Loggers><Root level="info"><AppenderRef ref="f"/></Root></Loggers>
            </Configuration>
            """);
        await server.InitializeAsync();
        string Logged()
        {
            using var reader = new StreamReader(
                new FileStream(server.Folder["logs/all.log"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd();
        }

        async Task<bool> IsLoggedAsync()
        {
            var before = Logged().Split("Executing endpoint").Length;
            await server.AskAsync("GET healthz");
            return Logged().Split("Executing endpoint").Length > before;
        }

        Assert.True(await IsLoggedAsync());
        Assert.Contains("\"rules\"", File.ReadAllText(server.Folder["config/logfilter.json"]));
        server.Folder.Write("config/logfilter-common.toml", "[FilterRules]\nloggerNames = ['Microsoft.AspNetCore.Routing']");
        await Wait.Until(async () => !await IsLoggedAsync());

        Assert.DoesNotContain("Executed", Logged());
        Assert.DoesNotContain(server.Key, Logged());
    }

    [Fact]
    public async Task Logs_are_filtered_from_standard_input_and_routed_and_events_are_filtered()
    {
        const string Log = "[10:00:00] [main/INFO]: spam\n[10:00:01] [main/WARN] (Mod) real\n\tat here\n";
        var rules = Folder.Write(
            "r.toml",
            "[FilterRules]\nfilterRules = ['spam']\nloggerNames = ['embers.events.MessageClosed']");
        var log4j = Folder.Write(
            "l.properties",
            "log4j.rootLogger=WARN,f\nlog4j.appender.f=org.apache.log4j.FileAppender\nlog4j.appender.f.File=/${name}.log");
        using var filter = EmbersProcess.Start(Folder.Path, ["logs", "filter", "--rules", rules, "--stats"]);
        await filter.Input.WriteAsync(Log);
        filter.Input.Close();
        var log = Folder.Write("latest.log", Log);
        (await _cli.RunAsync("logs", "route", log, "--log4j", log4j, "--under", Folder["out"], "--property", "name=a"))
            .Succeeded();
        (await _cli.RunAsync("run", Folder.Write("s.embers", "send a 99 spam\nsend a 99 --id k kept\nclose a k"))).Succeeded();

        var filtered = (await filter.WaitForExitAsync()).Succeeded();
        Assert.Equal(Log[29..], filtered.Out);
        Assert.Matches(@"Kept 1 of 2[\s\S]* 1  .*filterRules spam[\s\S]* 1  Mod", filtered.Error);
        Assert.Equal("real\n\tat here\n", File.ReadAllText(Folder["out/a.log"]));
        Assert.Contains("MessageOpened  k", Assert.Single((await _cli.RunAsync("replay", "a", "--rules", rules)).Lines[1..]));
        Assert.Contains(
            "missing.json",
            (await _cli.RunAsync("logs", "filter", Folder["latest.log"], "--rules", "missing.json")).FailedWith(1));
    }

    private async Task<int> GreenAsync(params string[] args)
    {
        (await _cli.RunAsync([.. args, "--out", Folder["frame.png"]])).Succeeded();
        return Images.Count(Folder["frame.png"], 0x00FF00);
    }
}
