using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>A question that is queued and answered, for players who are in 64 groups and for players who are in none.</summary>
internal sealed class AnswersBenchmark : Benchmark
{
    private const int Players = 200;
    private const int Groups = 64;

    public override string Name => "answers";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var scratch = new Scratch();
        var seconds = quick ? 1 : 3;
        await using var embers = await EmbersEngine.StartAsync(new() { DataDirectory = scratch.Path });
        await Load.OnceEachAsync(Players * Groups, async number =>
            (await embers.Player($"member{number / Groups}").JoinAsync($"group{number % Groups}")).EnsureAccepted());

        await Load.WarmUpAsync(2, () => RateAsync("member"), () => RateAsync("loner"));
        var rates = await Report.MediansAsync(quick ? 3 : 5, () => RateAsync("member"), () => RateAsync("loner"));
        report.AddRatio("answersIn64GroupsVsNone", rates[0], rates[1], "a second");

        Task<double> RateAsync(string kind) => Load.RateAsync(Players, seconds, async number =>
        {
            var player = embers.Player($"{kind}{number}");
            var question = Message.FromMarkup("Will you help?<br><choice id=yes>Yes</choice><br><choice id=no>No</choice>");
            var queued = (await player.Channel("talk").EnqueueAsync([[question]])).EnsureAccepted();
            (await player.AnswerAsync(queued.Ids[0][0], "yes")).EnsureAccepted();
        });
    }
}
