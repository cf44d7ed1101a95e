// GeneratedClientTests builds this beside a client that NSwag has just made from the OpenAPI document: Program URL KEY PLAYER
using Generated;

using var http = new HttpClient();
http.DefaultRequestHeaders.Authorization = new("Bearer", args[1]);
var embers = new Client(http) { BaseUrl = args[0] };
var player = args[2];

var question = new MessageBody
{
    Id = "offer",
    Markup = "{name}, {price} gold? <choice id=yes>Yes</choice> <choice id=no>No</choice>",
    Args = new Dictionary<string, object> { ["name"] = "Alice", ["price"] = 12 },
};
await embers.QueuePlayerStepsAsync(id: player, name: "smith", body: new StepsBody { Steps = [[question]] });
var before = await embers.GetPlayerOutcomeAsync(player, "offer");
Console.WriteLine($"{before.State}: {(await embers.ScreenAsync(player)).Messages.Single().Text}");

await embers.AnswerAsync(id: player, body: new AnswerBody { Id = "offer", Choice = "yes" });
var after = await embers.GetPlayerOutcomeAsync(player, "offer", wait: 30);
Console.WriteLine($"{after.Outcome}: {after.Choice}");

var batch = await embers.SendCommandsAsync(body: new BatchBody
{
    Commands =
    [
        new SendCommand { Player = player, Id = "toast", Markup = "Sold" },
        new QueueCommand { Player = player, Channel = "smith", Mode = QueueMode.Replace, Steps = [[new() { Markup = "Bye" }]] },
        new CloseCommand { Player = player, Id = "toast" },
        new CloseCommand { Player = player, Id = "" },
    ],
});
Console.WriteLine(string.Join(' ', batch.Results.Select(result => $"{result.Status}{result.Reason}")));
Console.WriteLine((await embers.GetPlayerChannelAsync(player, "smith")).Showing.Single().Text);

try
{
    await embers.GetPlayerOutcomeAsync(player, "never-sent");
}
catch (ApiException<Problem> refusal)
{
    Console.WriteLine(refusal.Result.Reason);
}
