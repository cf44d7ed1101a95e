using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class SameMessageTests
{
    [Fact]
    public async Task The_servers_presets_apply_to_markup_from_a_client_that_has_no_pack()
    {
        using var pack = new Scratch();
        pack.Write("assets/game/presets/npc.json", """{"styles": {"bold": true}}""");
        await using var server = await TestServer.StartAsync(options: ["--pack", pack.Path]);

        (await server.AskAsync("POST v1/players/ann/messages", """{"markup":"<npc>Hello, {who}","args":{"who":"<npc>"}}""")).Is(201);
        (await server.Embers.Player("bob").SendAsync(Message.FromMarkup("<npc>Hello, {who}", null, ("who", "<npc>")))).EnsureAccepted();

        var fromJson = (await server.Embers.GetScreenAsync("ann")).Messages.Single().Message;
        Assert.Equal("Hello, <npc>", fromJson.PlainText);
        Assert.Equal(fromJson, (await server.Embers.GetScreenAsync("bob")).Messages.Single().Message);
    }
}
