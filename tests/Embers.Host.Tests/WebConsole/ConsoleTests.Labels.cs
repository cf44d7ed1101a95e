using Embers.Actors;
using Embers.Text;
using static Microsoft.Playwright.Assertions;

namespace Embers.Host.Tests;

public sealed partial class ConsoleTests
{
    [Fact]
    public async Task A_label_is_counted_and_taken_back()
    {
        var offer = Message.FromMarkup("Half price?<choice id=buy>Buy</choice><choice id=\"<b>no\">No</choice>");
        for (var number = 0; number < 12; number++)
        {
            var player = _server.Embers.Player($"p{number}");
            (await player.WithLabel("spring-sale").SendAsync("offer", offer)).EnsureAccepted();
            if (number < 7)
            {
                (await player.AnswerAsync("offer", number < 5 ? "buy" : "<b>no")).EnsureAccepted();
            }
        }

        var page = await SignInAsync(await browser.OpenAsync($"{_server.Url}#label=", _faults));
        await Expect(page.Locator("#label-name")).ToBeFocusedAsync();
        await TypeAsync(page, "spring-sale");
        await Expect(page.Locator("#label-counts tr", new() { HasText = "<b>no" })).ToContainTextAsync("2");
        await Expect(page.Locator("#take-back")).ToHaveTextAsync("Take back 5 messages");
        await ShootAsync(page, "label");

        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.Locator("#take-back").ClickAsync();

        await Expect(page.Locator("#label-counts tr", new() { HasText = "closed" })).ToContainTextAsync("5");
        Assert.StartsWith("A dialog: ", Assert.Single(_faults));
        _faults.Clear();
        Assert.Equal("", await _server.ShownAsync("p11"));
    }
}
