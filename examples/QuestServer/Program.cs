// A quest server. Start `embers serve` and `embers view alice`, and then, in the same folder:
//   dotnet run --project examples/QuestServer
// Type what happens in the game. Kill this program or Embers at any moment: a talk with the smith carries on, and pays once.
using Embers.Actors;
using Embers.Text;
using QuestServer;

const string Help = "Type: smith PLAYER | ferry PLAYER | reward PLAYER | tutorial PLAYER | warn PLAYER | raid PLAYER... | skip";

var key = Environment.GetEnvironmentVariable("EMBERS_KEY") ?? File.ReadAllText("embers-data/embers.key");
using var embers = new HttpEmbers(new Uri(args is [var url, ..] ? url : "http://127.0.0.1:5080"), key);
var save = new SaveGame("quests.json");

foreach (var (talk, player) in save.OpenTalks())
{
    _ = ReportAsync(TalkAsync(player, talk));
}

Console.WriteLine(Help);
while (Console.ReadLine() is { } line)
{
    _ = ReportAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
    {
        ["smith", var player] => TalkAsync(player, save.BeginTalk(player)),
        ["ferry", var player] => FerryAsync(player),
        ["reward", var player] => SentAsync(Scenes.RewardAsync(embers.Player(player), "the Ember Crown")),
        ["tutorial", var player] => SentAsync(Scenes.TutorialAsync(embers.Player(player))),
        ["warn", var player] => SentAsync(Scenes.WarnAsync(embers.Player(player))),
        ["raid", .. var players] => RaidAsync(players),
        ["skip"] => SentAsync(embers.Group("raid").Channel("cutscene").StopAsync()),
        _ => Task.FromResult(Help),
    });
}

async Task<string> TalkAsync(string player, string talk)
{
    var willHelp = await Scenes.SmithAsync(embers.Player(player), talk);
    return $"{player} has {save.EndTalk(talk, pay: willHelp ? 50 : 0)} gold.";
}

async Task<string> FerryAsync(string player)
{
    var place = await Scenes.FerryAsync(embers.Player(player));
    await SentAsync(embers.Player(player).Channel("ferry").DeleteCheckpointAsync());
    return $"{player} ends up: {place}.";
}

async Task<string> RaidAsync(string[] players)
{
    await Task.WhenAll(players.Select(player => SentAsync(embers.Player(player).JoinAsync("raid"))));
    return await Scenes.CutsceneAsync(embers.Group("raid")) ? "The door opens." : "The door stays shut.";
}

static async Task<string> SentAsync(Task<Reply> sending)
{
    (await sending).EnsureAccepted();
    return "Sent.";
}

static async Task ReportAsync(Task<string> scene)
{
    try
    {
        Console.WriteLine(await scene);
    }
    catch (EmbersException e)
    {
        Console.Error.WriteLine($"error: {e.Message}");
    }
}
