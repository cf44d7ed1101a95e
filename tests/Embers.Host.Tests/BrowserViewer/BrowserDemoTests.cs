using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Embers.Actors;
using Embers.Testing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed class BrowserDemoTests(Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public async Task The_demo_is_played_by_keyboard_and_by_pointer_from_another_origin_over_HTTPS_through_a_restart()
    {
        using var certificate = GameSite.NewCertificate();
        await using var site = await GameSite.StartAsync(certificate);
        using var cli = new InProcess();
        cli.Folder.Write("config/cert.pem", certificate.ExportCertificatePem());
        cli.Folder.Write("config/key.pem", certificate.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
        cli.Folder.Write(
            "config/appsettings.json", """{"Kestrel":{"Certificates":{"Default":{"Path":"cert.pem","KeyPath":"key.pem"}}}}""");
        cli.Folder.Write("config/embers.conf", $"embers.server.allowed-origins = [\"{site.Origin}\"]");

        // A loopback address of its own, so that no other test can take its port while it is down.
        var serving = Serve($"https://127.78.{RandomNumberGenerator.GetInt32(256)}.1:0");
        site.Embers = new Uri((await serving.WaitForLineAsync("listening on ")).Split(' ')[^1]);
        using var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, given, _, _) => certificate.Equals(given);
        using var embers = new HttpEmbers(site.Embers, ServerKey.Find(cli.Data).Value, handler) { GiveUpAfter = Wait.Limit };
        site.MakeToken = async player => (await embers.CreateViewerTokenAsync(player)).Token;
        try
        {
            await using var first = await PlayerPage.OpenAsync(browser, site.PageOf("keyboard"));
            await using var second = await PlayerPage.OpenAsync(browser, site.PageOf("pointer"));
            TaskCompletionSource restarted = new();
            Player[] players =
            [
                new(embers.Player("keyboard"), first, restarted.Task),
                new(embers.Player("pointer"), second, restarted.Task) { UsesPointer = true },
            ];
            await Task.WhenAll(players.Select(player => player.Browser.BecomesAsync("connected")));
            var scenes = Task.WhenAll(players.Select(player => new Scene(player.Hero, player, default).PlayAsync()));

            await await Task.WhenAny(scenes, Task.WhenAll(players.Select(player => player.WasAsked.Task)));
            (await serving.StopAsync()).Succeeded();
            await Task.WhenAll(players.Select(player => player.Browser.BecomesAsync("reconnecting")));
            serving = Serve(site.Embers.GetLeftPart(UriPartial.Authority));
            await Task.WhenAll(players.Select(player => player.Browser.BecomesAsync("connected")));
            restarted.SetResult();
            await scenes;

            Assert.All(players, player => Assert.Equal(Ending.Answered, player.Answer.Ending));
            Assert.Equal(["kneel", "fight"], players.Select(player => player.Answer.Choice));
            await first.ReadsAsync("SWORN");
            await second.ReadsAsync("VICTORY");
        }
        finally
        {
            await serving.StopAsync();
        }

        InProcess.Running Serve(string address) => cli.Start("serve", "--listen", address, "--pack", DemoVerb.Pack);
    }

    [Fact]
    public async Task Demo_serves_a_page_that_starts_the_scene_at_a_press_and_says_if_it_was_stopped()
    {
        using var cli = new InProcess();
        cli.Variables[ViewerFolder.Variable] = Repo.File("artifacts/viewer");
        var demo = cli.Start("demo", "--browser");
        try
        {
            await using var player = await PlayerPage.OpenAsync(browser, await demo.WaitForLineAsync("/view#token="));
            await player.ReadsAsync("to begin");
            await player.PressUntilAsync("Enter", "on the stair");
            var (width, _, frames) = Images.Read(await player.Page.ScreenshotAsync());
            Assert.True(frames[0].Where((_, pixel) => pixel % width == 0).Distinct().Count() > 20, "The backdrop shows.");
            await demo.StopAsync();
            await Expect(player.Page.Locator("[role=status]")).ToContainTextAsync("stopped before the end");
        }
        finally
        {
            await demo.StopAsync();
        }
    }

    /// <summary>Answers each message of the scene in a browser.</summary>
    private sealed class Player(PlayerHandle hero, PlayerPage browser, Task restarted) : Pace
    {
        private const int Middle = PlayerPage.Width / 2;

        private int _pointerY = PlayerPage.Height / 4;

        public PlayerHandle Hero => hero;

        public PlayerPage Browser => browser;

        public bool UsesPointer { get; set; }

        public TaskCompletionSource WasAsked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Outcome Answer { get; private set; }

        public override Task WaitAsync(int ticks, CancellationToken stop) => Task.Delay(Span(ticks), stop);

        public override async Task<Outcome> AnswerToAsync(string id, StandIn standIn, CancellationToken stop)
        {
            if (id == "question")
            {
                await FindChoiceAsync(stop);
            }

            if (id == "name")
            {
                await browser.Element.GetByRole(AriaRole.Textbox).FillAsync("Ada");
            }

            var ended = hero.WhenEndedAsync(id, stop);
            await Wait.Until(async () =>
            {
                var page = browser.Page;
                await (
                    UsesPointer && id != "name" ? page.Mouse.ClickAsync(Middle, _pointerY) : page.Keyboard.PressAsync("Enter"));
                return await Task.WhenAny(ended, Task.Delay(400, stop)) == ended
                    || (id == "greeting" && await browser.HasReadAsync("your name"));
            });
            var outcome = await ended;
            Answer = id == "question" ? outcome : Answer;
            return outcome;
        }

        private async Task FindChoiceAsync(CancellationToken stop)
        {
            // On a busy machine the restart could outlast the question's own time-out.
            (await hero.UpdateAsync("question", SceneText.Question("Ada").WithDuration(6000), stop)).EnsureAccepted();
            await browser.ReadsAsync("Draw your sword. (1/3)");
            WasAsked.SetResult();
            await restarted;
            if (!UsesPointer)
            {
                await browser.PressUntilAsync("ArrowDown", "serve you. (2/3)");
                await browser.ShootAsync("demo-question");
                return;
            }

            // The first choice is the first thing from the top that takes a click.
            await Wait.Until(async () =>
            {
                _pointerY = (_pointerY + 6) % PlayerPage.Height;
                await browser.Page.Mouse.MoveAsync(Middle, _pointerY);
                return await browser.Element.Locator("canvas.takes-click").CountAsync() == 1;
            });
        }
    }
}
