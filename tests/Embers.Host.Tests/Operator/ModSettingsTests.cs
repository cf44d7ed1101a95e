using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class ModSettingsTests : IDisposable
{
    private readonly InProcess _cli = new();

    private Scratch Folder => _cli.Folder;

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData(
        "-common.toml", "[messages]\nmaxServerActiveMessages = 1\nmaxServerMessageDuration = 9000\nallowedEffects = ['wave']")]
    [InlineData(".json", """{"maxServerActiveMessages":1,"maxServerMessageDuration":9000,"allowedEffects":["wave"]}""")]
    [InlineData("-server.json", """{"api":{"maxActiveMessages":1,"maxDuration":9000,"allowedEffects":["WAVE"]}}""")]
    public async Task The_servers_keys_bind_the_engine_and_embers_conf_wins(string name, string text)
    {
        Folder.Write($"config/emberstextapi{name}", text);

        var first = (await _cli.RunAsync("send", "a", "forever", "<wave><shake>x")).Succeeded();
        var second = await _cli.RunAsync("send", "a", "8000", "y");
        Folder.Write("config/embers.conf", "embers.limits.messages-showing = ${?MOST}");
        _cli.Variables["MOST"] = "2";

        Assert.All(["9000", "shake"], word => Assert.Contains(word, first.Error));
        Assert.Contains("messages-showing", second.Error);
        (await _cli.RunAsync("send", "a", "8000", "y")).Succeeded();
    }

    [Fact]
    public async Task A_file_of_the_mod_that_is_not_read_is_named()
    {
        Folder.Write("config/emberstextapi.json5", "{}");

        var result = (await _cli.RunAsync("send", "a", "forever", "x")).Succeeded();

        Assert.Contains("emberstextapi.json5: This is not read.", result.Error);
    }

    [Fact]
    public async Task Resolving_an_id_fails_if_a_file_of_remaps_is_broken()
    {
        Folder.Write("config/remapids/remaps/a.json", """{"remaps":[{"source":"a:b" "target":""");

        var result = await _cli.RunAsync("remap", "resolve", "a:b", "--type", "item");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("a.json", result.Error);
    }

    [Fact]
    public async Task Zero_is_no_limit_and_keys_that_mean_nothing_here_are_named_once()
    {
        Folder.Write(
            "config/emberstextapi-common.toml", "maxServerActiveMessages = 0\nmaxQueueSize = 0\n[anvil]\nnameLength = 5");
        var steps = string.Join('|', Enumerable.Repeat("\"<dur:900>x\"", 1100));
        var lines = Enumerable.Repeat("send a forever x", 300).Append($"queue a c {steps}");

        var result = (await _cli.RunAsync("run", Folder.Write("s.embers", string.Join('\n', lines)))).Succeeded();

        Assert.Single(result.ErrorLines, line => line.Contains("mean nothing here") && line.Contains("nameLength"));
    }

    [Theory]
    [InlineData("reduceMotion = true", "<wave>HH", "HH")]
    [InlineData("disabledEffects = ['rainbow', 'wave']\nperEffect = ['wave=true', 'shake = false']", "<rainbow><wave><shake>HH",
        "<wave>HH")]
    [InlineData("immersiveMessagesEnabled = false", "HH", " ")]
    public async Task The_viewers_keys_set_what_is_drawn(string keys, string markup, string sameAs)
    {
        (await _cli.RunAsync("render", sameAs, "--backend", "cpu", "--out", Folder["plain.png"])).Succeeded();
        Folder.Write("config/emberstextapi-client.toml", $"[effects]\n{keys}");

        (await _cli.RunAsync("render", markup, "--backend", "cpu", "--out", Folder["set.png"])).Succeeded();

        Assert.Equal(File.ReadAllBytes(Folder["plain.png"]), File.ReadAllBytes(Folder["set.png"]));
    }

    [Fact]
    public async Task A_wrong_setting_is_named_with_its_file_and_line()
    {
        Folder.Write("config/embers.conf", "embers { include \"limits.conf\" }");
        Folder.Write("config/limits.conf", "\nlimits.channels = many");

        Assert.Contains(
            "limits.conf:2: The setting embers.limits.channels", (await _cli.RunAsync("send", "a", "9", "x")).FailedWith(1));
    }
}
