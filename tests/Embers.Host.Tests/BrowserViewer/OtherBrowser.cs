using System.Diagnostics;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Debian's Firefox or WebKit on a display of its own. Playwright drives only its own builds of them.</summary>
internal abstract class OtherBrowser : IDisposable
{
    /// <summary>WebDriver's codes for keys that type nothing.</summary>
    public const string Enter = "\uE007";
    public const string Down = "\uE015";

    private readonly Xvfb _display = new();
    private Process _process;

    protected Scratch Home { get; } = new();

    public abstract Task OpenAsync(string address);

    /// <summary>The value of an expression, which may be a promise, as text.</summary>
    public abstract Task<string> EvaluateAsync(string expression);

    public abstract Task<byte[]> ScreenshotAsync();

    public Task PressAsync(string keys)
    {
        var strokes = keys.SelectMany(key => new[] { "keyDown", "keyUp" }.Select(type => new { type, value = key.ToString() }));
        return PerformAsync([new { type = "key", id = "keyboard", actions = strokes }]);
    }

    public virtual void Dispose()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _display.Dispose();
        Home.Dispose();
    }

    protected abstract Task PerformAsync(object[] actions);

    protected void Start(string program, params string[] arguments)
    {
        _process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["DISPLAY"] = _display.Display,
                ["HOME"] = Home.Path,
                ["LIBGL_ALWAYS_SOFTWARE"] = "1",
                ["no_proxy"] = "127.0.0.1",
            },
        });
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }
}

/// <summary>Firefox over WebDriver BiDi, with its guard against fingerprinting on.</summary>
internal sealed class Firefox : OtherBrowser
{
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };
    private string _context;
    private int _commands;

    /// <summary>Turns the guard off, since it gives noise for the pixels of a canvas.</summary>
    public bool LetsCanvasBeRead { get; init; }

    public override async Task OpenAsync(string address)
    {
        // With no name lookups, the browser's own services reach nothing.
        Home.Write("profile/user.js", $"""
            user_pref("privacy.resistFingerprinting", {(LetsCanvasBeRead ? "false" : "true")});
            user_pref("webgl.force-enabled", true);
            user_pref("network.dns.disabled", true);
            user_pref("network.proxy.type", 0);
            user_pref("network.captive-portal-service.enabled", false);
            user_pref("network.connectivity-service.enabled", false);
            """);
        Start("firefox-esr", "--headless", "--window-size", "800,600", "--profile", Home["profile"], "--remote-debugging-port",
            "0");
        var announced = Home["profile/WebDriverBiDiServer.json"];
        await Wait.Until(() => File.Exists(announced) && File.ReadAllText(announced).Contains('}'));
        var port = JsonNode.Parse(File.ReadAllText(announced))["ws_port"];
        await _socket.ConnectAsync(new($"ws://127.0.0.1:{port}/session"), default);
        await CallAsync("session.new", new { capabilities = new { } });
        _context = (string)(await CallAsync("browsingContext.create", new { type = "tab" }))["context"];
        await CallAsync("browsingContext.navigate", new { context = _context, url = address, wait = "complete" });
    }

    public override async Task<string> EvaluateAsync(string expression)
    {
        var asText = $"Promise.resolve({expression}).then(String)";
        var reply = await CallAsync(
            "script.evaluate", new { expression = asText, target = new { context = _context }, awaitPromise = true });
        return (string)(reply["result"]?["value"] ?? throw new InvalidOperationException(reply.ToJsonString()));
    }

    public override async Task<byte[]> ScreenshotAsync() =>
        Convert.FromBase64String(
            (string)(await CallAsync("browsingContext.captureScreenshot", new { context = _context }))["data"]);

    public override void Dispose()
    {
        _socket.Dispose();
        base.Dispose();
    }

    protected override Task PerformAsync(object[] actions) =>
        CallAsync("input.performActions", new { context = _context, actions });

    private async Task<JsonNode> CallAsync(string method, object parameters)
    {
        using var patience = new CancellationTokenSource(Wait.Limit);
        var command = JsonSerializer.SerializeToUtf8Bytes(new { id = ++_commands, method, @params = parameters });
        await _socket.SendAsync(command, WebSocketMessageType.Text, endOfMessage: true, patience.Token);
        await using var message = WebSocketStream.CreateReadableMessageStream(_socket);
        var reply = await JsonNode.ParseAsync(message, cancellationToken: patience.Token);
        return reply["result"] ?? throw new InvalidOperationException($"{method}: {reply.ToJsonString()}");
    }
}

/// <summary>WebKitGTK over WebDriver.</summary>
internal sealed class WebKit : OtherBrowser
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.Limit };
    private string _session;

    public override async Task OpenAsync(string address)
    {
        var port = FreePort.Next();
        var binary = Directory.GetDirectories("/usr/lib", "*-linux-gnu")
            .SelectMany(folder => Directory.GetDirectories(folder, "webkit*"))
            .Select(folder => Path.Combine(folder, "MiniBrowser"))
            .First(File.Exists);
        Start("dbus-run-session", "--", "WebKitWebDriver", $"--port={port}");
        _http.BaseAddress = new($"http://127.0.0.1:{port}");
        await Wait.Until(
            () => _http.GetAsync("status").ContinueWith(status => status.IsCompletedSuccessfully, TaskScheduler.Default));

        var options =
            new Dictionary<string, object> { ["webkitgtk:browserOptions"] = new { binary, args = (string[])["--automation"] } };
        var session = await PostAsync("session", new { capabilities = new { alwaysMatch = options } });
        _session = $"session/{session["sessionId"]}";
        await PostAsync($"{_session}/url", new { url = address });
    }

    public override async Task<string> EvaluateAsync(string expression) => (string)await PostAsync(
        $"{_session}/execute/sync",
        new { script = $"return Promise.resolve({expression}).then(String)", args = Array.Empty<int>() });

    public override async Task<byte[]> ScreenshotAsync() =>
        Convert.FromBase64String((string)(await _http.GetFromJsonAsync<JsonNode>($"{_session}/screenshot"))["value"]);

    public override void Dispose()
    {
        _http.Dispose();
        base.Dispose();
    }

    protected override Task PerformAsync(object[] actions) => PostAsync($"{_session}/actions", new { actions });

    // The driver reads no chunked body.
    private async Task<JsonNode> PostAsync(string route, object body)
    {
        using var content = new StringContent(JsonSerializer.Serialize(body));
        using var response = await _http.PostAsync(route, content);
        var reply = await response.Content.ReadFromJsonAsync<JsonNode>();
        return response.IsSuccessStatusCode ? reply["value"] : throw new InvalidOperationException($"{route}: {reply}");
    }
}
