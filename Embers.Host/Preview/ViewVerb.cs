using System.CommandLine;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers view</c>.</summary>
internal static class ViewVerb
{
    public static Verb Create()
    {
        var player = new Argument<string>("PLAYER") { Description = "The player's id." };
        var token = new Option<string>("--token")
        {
            HelpName = "TOKEN",
            Description = "A viewer's token, in place of the key. [default: EMBERS_TOKEN]",
        };
        var browser = BrowserPage.NewOption();
        var draw = new DrawOptions();
        var verb = new Verb("view", "Open a live window on a player's screen. Enter, the arrows and the mouse answer.")
        {
            RunsUntilStopped = true,
        };
        verb.Add(player);
        verb.Add(token);
        verb.Add(browser);
        draw.AddTo(verb, pictures: false, readAloud: true);
        return verb.Runs(run =>
            ViewAsync(
                run,
                draw,
                Operands.Player(run.Get(player)),
                run.Get(token) ?? (run.Terminal.Variable("EMBERS_TOKEN") is { Length: > 0 } set ? set : null),
                run.Get(browser)));
    }

    private static async Task<int> ViewAsync(RunContext run, DrawOptions draw, string player, string? token, bool inBrowser)
    {
        var title = $"Embers: {player}";
        var options = draw.Window(run, $"{title} (connecting)");
        var url = run.ServerUrl
            ?? throw new EmbersException($"No server is running on {run.DataDirectory}. Start 'embers serve', or give --server.");
        if (inBrowser)
        {
            await BrowserPage.ViewAsync(run, url, player, token, options with { Title = title });
            return ExitCode.Done;
        }

        using var server = token is null ? run.ConnectToServer() : null;
        using var connection = new ViewerConnection(url, server?.TokensFor(player) ?? (_ => Task.FromResult(token!)))
        {
            Player = player,
        };
        using var reloading = run.Assets?.Watch();
        await using var window = await OpenWindowAsync(options with
        {
            Clock = connection.Clock,
            OnInput = connection.Send,
            OnDetails = details => connection.Details = details,
        });
        string? lastCause = null;
        connection.Connected += () =>
        {
            lastCause = null;
            window.SetTitle(title);
            run.Note($"Watching {player} at {url.Authority}.");
        };
        connection.Interrupted += cause =>
        {
            window.SetTitle($"{title} (reconnecting)");
            if (cause != Interlocked.Exchange(ref lastCause, cause))
            {
                run.Warn($"{cause} Trying again.");
            }
        };
        await window.WhileOpenAsync(stop => connection.RunAsync(window.Show, stop), run.Stopping);
        return ExitCode.Done;
    }

    private static async Task<ScreenWindow> OpenWindowAsync(WindowOptions options)
    {
        try
        {
            return await ScreenWindow.OpenAsync(options);
        }
        catch (EmbersException e)
        {
            throw new EmbersException($"{e.Message} {BrowserPage.Offer}", e);
        }
    }
}
