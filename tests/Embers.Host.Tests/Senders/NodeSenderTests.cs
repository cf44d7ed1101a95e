using System.Diagnostics;
using Embers.Testing;

namespace Embers.Host.Tests;

[Collection("npm")]
public sealed class NodeSenderTests
{
    private const string Conversation = """
        import { Embers } from '@embers/client';

        const embers = new Embers(process.argv[2], process.argv[3]);
        const alice = embers.player('Sir Zoë');
        const { next } = await embers.readFeed({ after: 'now' });
        void alice.send({ id: 'hud', markup: 'Gold: {gold}', args: { gold: 1 } });
        void alice.changeArgs('hud', { gold: 2 });
        const asking = alice.channel('smith').askOnce('help', 'Well?<choice id=yes>Yes</choice>');
        for await (const event of embers.subscribe({ after: next, type: ['shown'] })) {
          if (event.id === 'help') {
            break;
          }
        }
        console.log(await alice.answer('help', 'maybe').catch((error) => error.reason));
        await alice.answer('help', 'yes');
        const { outcome, choice, by } = await asking;
        console.log(outcome, choice, by, (await alice.channel('smith').askOnce('help', 'Well?<choice id=yes>Yes</choice>')).choice);
        console.log(await alice.askOnce('help', 'Again?').catch((error) => `${error.reason} ${error.outcome.choice}`));

        const { sendings } = await alice.channel('gate').enqueue([['Name? <input max=12/>'], [{ id: 'oops', markup: 'Oops', label: 'l' }]], {
          checkpoint: 'at the gate',
        });
        console.log(await embers.takeBackLabel('l'), (await embers.countLabel('l')).outcomes.dropped);
        const { id, opening } = (await alice.screen()).messages.find((message) => message.opening);
        await alice.answer(id, undefined, { opening, text: '<b>Zoë' });
        const saved = await alice.channel('gate').checkpoint();
        console.log((await alice.outcome(id, { sending: sendings[0][0] })).text, saved.checkpoint, saved.outcome.outcome);
        await alice.join('raid');
        await embers.group('raid').send({ id: 'v', markup: '[vote]<choice id=go>Go</choice>' });
        await alice.answer('v', 'go');
        console.log(JSON.stringify((await embers.group('raid').whenEnded('v')).votes));
        console.log((await alice.screen()).messages.map((message) => message.text).join());
        await alice.erase();
        console.log((await alice.screen()).messages.length, (await alice.createToken({ seconds: 60 })).token.length > 0);
        """;

    [Fact]
    public async Task A_program_with_the_packed_package_holds_a_conversation_outside_the_checkout()
    {
        await using var server = await TestServer.StartAsync();
        using var folder = new Scratch();
        var package = Repo.File("clients/js");
        if (!Directory.Exists(Path.Combine(package, "node_modules")))
        {
            await RunAsync(package, "npm", "ci", "--ignore-scripts");
        }

        await RunAsync(package, "npm", "pack", "--pack-destination", folder.Path);
        folder.Write("package.json", """{"type":"module"}""");
        folder.Write("game.js", Conversation);
        var packed = Directory.GetFiles(folder.Path, "*.tgz").Single();
        await RunAsync(folder.Path, "npm", "install", "--offline", "--no-audit", packed);

        var said = await RunAsync(folder.Path, "node", "game.js", $"{server.Url}", server.Key);

        Assert.Equal(
            """
            invalid
            answered yes Sir Zoë yes
            questionChanged yes
            1 1
            <b>Zoë at the gate dropped
            {"go":1}
            Gold: 2
            0 true

            """,
            said);
    }

    private static async Task<string> RunAsync(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        using var patience = new CancellationTokenSource(Wait.Limit);
        using var overdue = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(output));
        return output[0];
    }
}
