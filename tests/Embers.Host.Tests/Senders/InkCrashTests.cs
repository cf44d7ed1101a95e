using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Fifty players go through a branching story, while the game and Embers are killed and the story is patched.</summary>
[Collection("npm")]
public sealed class InkCrashTests
{
    private const int Players = 50;
    private const string Inserted = "A crow lands on the post.";

    private const string Story = """
        VAR coins = 0
        The road forks.
        * [Go left.]
          ~ coins = 1
          A coin lies in the mud.
        * [Go right.]
          Nettles, and nothing else.
        - The paths meet at a toll post.
        The keeper yawns.
        The keeper yawns.
        He holds out his hand.
        * {coins > 0} [Pay.]
          He lifts the bar.
        * [Run.]
          He is too slow.
        * [Turn back.]
          The road is longer going home.
        - { coins > 0: You had a coin. | You had no coin. }
        -> END
        """;

    private const string Game = """
        import { readFileSync } from 'node:fs';
        import { Embers, playInk } from '@embers/client';
        import { Compiler, Story } from 'inkjs/full';

        const [url, key, file, players] = process.argv.slice(1);
        const embers = new Embers(url, key);
        const compiled = new Compiler(readFileSync(file, 'utf8')).Compile().ToJson();
        console.log('Playing');
        const plays = Array.from({ length: players }, (_, i) => playInk(embers.player(`p${i}`).channel('story'), new Story(compiled)));
        console.log(`Finished: ${(await Promise.all(plays)).filter(Boolean).length}`);
        """;

    private readonly Random _random = new(7);

    [Fact]
    public async Task No_line_is_lost_or_repeated_and_no_path_changes()
    {
        var example = await InkStoryTests.InstallAsync();
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        var file = server.Folder.Write("story.ink", Story);
        var game = await StartGameAsync();
        try
        {
            for (var round = 0; !game.HasExited; round++)
            {
                Assert.True(round < 100, string.Join('\n', game.ErrorLines));

                // The players start at different rounds, so that the patch finds them at every line.
                var answering = Task.WhenAll(Enumerable.Range(0, Players).Where(i => i % 8 <= round).Select(i => AnswerAsync(server, i)));
                await Task.Delay(_random.Next(150));
                if (round is 2 or 5 or 9 or 12)
                {
                    await server.Process.KillAsync();
                    await server.RestartAsync();
                }
                else if (round is 1 or 3 or 4 or 6 or 7 or 8 or 10 or 11)
                {
                    await game.KillAsync();
                    game.Dispose();
                    File.WriteAllText(file, round < 6 ? Story : Story.Replace("The keeper yawns.\nHe", $"The keeper yawns.\n{Inserted}\nHe")
                        .Replace("toll post.\n", "toll post.\nIt is raining.\n"));
                    game = await StartGameAsync();
                }

                await answering;
                await Wait.Until(async () => game.HasExited || await IsEveryoneServedAsync(server));
            }

            Assert.Equal($"Finished: {Players}", await game.WaitForLineAsync("Finished"));
        }
        finally
        {
            game.Dispose();
        }

        var told = await Task.WhenAll(Enumerable.Range(0, Players).Select(i => LinesAsync(server, i)));
        Assert.All(told, (lines, i) => Assert.Equal(PathOf(i), lines.Where(line => line is not (Inserted or "It is raining."))));
        Assert.All(told, lines => Assert.InRange(lines.Count(line => line == Inserted), 0, 1));
        Assert.All(told, lines => Assert.InRange(lines.Count(line => line == "It is raining."), 0, 1));
        Assert.Equal(3, told.Select(lines => lines.Count - PathOf(0).Length).Distinct().Count());

        async Task<EmbersProcess> StartGameAsync()
        {
            string[] words = ["node", "--input-type=module", "-e", Game, $"{server.Url}", server.Key, file, $"{Players}"];
            var started = EmbersProcess.StartProgram(example, words);
            await started.WaitForLineAsync("Playing");
            return started;
        }
    }

    private static string[] PathOf(int player)
    {
        var hasCoin = player % 2 == 0;
        string[] endings = ["He lifts the bar.", "He is too slow.", "The road is longer going home."];
        return
        [
            "The road forks.",
            hasCoin ? "A coin lies in the mud." : "Nettles, and nothing else.",
            "The paths meet at a toll post.",
            "The keeper yawns.",
            "The keeper yawns.",
            "He holds out his hand.",
            endings[(player / 2 % 2) + (hasCoin ? 0 : 1)],
            hasCoin ? "You had a coin." : "You had no coin.",
        ];
    }

    private static async Task<bool> IsEveryoneServedAsync(ServerProcess server)
    {
        var saved = await Task.WhenAll(
            Enumerable.Range(0, Players).Select(i => server.Embers.Player($"p{i}").Channel("story").GetCheckpointAsync()));
        var open = saved.Count(each => each?.Outcome.State == MessageState.Showing);
        var finished = saved.Count(each => each is { Outcome.State: MessageState.Ended } && each.Text.Contains("\"text\":\"You had"));
        return open > 0 && open + finished == Players;
    }

    private static async Task AnswerAsync(ServerProcess server, int number)
    {
        var player = server.Embers.Player($"p{number}");
        if ((await Waiting.UntilAnsweredAsync(() => player.GetScreenAsync(), TimeProvider.System, default)).Messages is [var shown])
        {
            var index = shown.Text.StartsWith("The road forks", StringComparison.Ordinal) ? number % 2 : number / 2 % 2;
            (await player.AnswerAsync(shown.Id, shown.Message.Choices.IsEmpty ? null : $"{index}", shown.Opening)).EnsureAccepted();
        }
    }

    private static async Task<List<string>> LinesAsync(ServerProcess server, int player)
    {
        using var log = ReplayLog.OpenFolder(server.Data);
        return await log.EventsAsync($"p{player}").Where(each => each.Type == ReplayEventType.StepsQueued)
            .Select(each => each.Messages.Single().Message.Arguments.Single(argument => argument.Name == "line").Value)
            .ToListAsync();
    }
}
