using Akka.TestKit.Xunit2;

namespace Embers.Actors.Tests;

/// <summary>
/// Random commands and mishaps, through the real actors and a real log, beside a plain model. For a long run, set
/// <c>EMBERS_MODEL_SEEDS</c> to a range such as <c>100-300</c>.
/// </summary>
public sealed class ModelTests : TestKit
{
    public static TheoryData<int> Seeds()
    {
        var range = (Environment.GetEnvironmentVariable("EMBERS_MODEL_SEEDS") ?? "1-6").Split('-').Select(int.Parse).ToList();
        return [.. Enumerable.Range(range[0], range[^1] - range[0] + 1)];
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_screen_is_the_models_live_and_in_replay(int seed)
    {
        await using var run = new ModelRun(seed, TestActor, async () => await ExpectMsgAsync<object>(Testing.Wait.Limit));
        for (var turn = 0; turn < 400; turn++)
        {
            await run.TakeTurnAsync();
            await run.CheckPresentAsync();
        }

        await run.CheckPastAsync();
    }
}
