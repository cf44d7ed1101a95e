using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>An <c>embers serve</c> on loopback, with clients that hold its key. It serves as a class fixture.</summary>
public abstract class ServerUnderTest : IAsyncLifetime, IAsyncDisposable
{
    protected const string Listening = "listening on ";

    public Uri Url { get; private set; }

    public string Key { get; private set; }

    public HttpClient Http { get; private set; }

    public HttpEmbers Embers { get; private set; }

    public abstract string Data { get; }

    public abstract Task InitializeAsync();

    public virtual Task DisposeAsync()
    {
        Http?.Dispose();
        Embers?.Dispose();
        return Task.CompletedTask;
    }

    async ValueTask IAsyncDisposable.DisposeAsync()
    {
        await DisposeAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>Sends a request such as <c>POST v1/players/alice/messages</c>, with its path exactly as it is written.</summary>
    /// <param name="line">The method and the route.</param>
    /// <param name="body">Text, bytes or content.</param>
    /// <param name="headers">Each as <c>Name: value</c>. They replace the key's header.</param>
    public async Task<Answer> AskAsync(string line, object body = null, params string[] headers)
    {
        var words = line.Split(' ', 2);
        var url = new Uri(Url + words[1], new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(new HttpMethod(words[0]), url)
        {
            Content = body is string text ? new ByteArrayContent(Encoding.UTF8.GetBytes(text))
                : body is byte[] bytes ? new ByteArrayContent(bytes)
                : (HttpContent)body,
        };
        Array.ForEach(headers, header =>
            request.Headers.TryAddWithoutValidation(header.Split(':')[0], header.Split(':', 2)[1].Trim()));
        using var response = await Http.SendAsync(request);
        return new Answer(
            response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsByteArrayAsync());
    }

    public async Task<string> TokenAsync(string player, TimeSpan? lifetime = null) =>
        (await Embers.CreateViewerTokenAsync(player, lifetime)).Token;

    public async Task<string> NewKeyAsync(string name, string scope) =>
        (string)(await AskAsync("POST v1/keys", $$"""{"name":"{{name}}","scope":"{{scope}}"}""")).Is(201)["key"];

    /// <summary>Another process looks, since closing a file in this one would drop the locks that SQLite holds on it.</summary>
    public async Task<bool> FilesHoldAsync(string text)
    {
        using var grep = System.Diagnostics.Process.Start("grep", ["-rqF", "--", text, Data]);
        await grep.WaitForExitAsync();
        return grep.ExitCode == 0;
    }

    public async Task<string> ShownAsync(string player) => ScreenWatch.Texts(await Embers.GetScreenAsync(player));

    /// <summary>Waits for a message that holds this text.</summary>
    public async Task<ScreenMessage> ShowingAsync(string player, string text)
    {
        ScreenMessage shown = null;
        await Wait.Until(async () =>
        {
            shown = (await Embers.GetScreenAsync(player)).Messages.FirstOrDefault(message => message.Text.Contains(text));
            return shown is not null;
        });
        return shown;
    }

    public async Task SendAsync(string player, string markup, Duration? duration = null, string id = null) =>
        (await Embers.ExecuteAsync(new OpenMessage(Audience.Player(player), Message.FromMarkup(markup, duration), id)))
            .EnsureAccepted();

    protected void Connect(string line, string key = null)
    {
        Url = new Uri(line.Split(Listening)[1]);
        Key = key ?? ServerKey.Find(Data).Value;
        Http = new HttpClient(ViewerLink.HandlerFor(Url)) { BaseAddress = Url, Timeout = Wait.Limit };
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Key);
        Embers = new HttpEmbers(Url, Key) { GiveUpAfter = Wait.Limit };
    }
}

/// <summary>What the server answered.</summary>
public sealed record Answer(HttpStatusCode Status, string MediaType, byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);

    /// <summary>The body, once the status is seen to be this one.</summary>
    public JsonNode Is(int status)
    {
        Assert.True((int)Status == status, $"Expected {status}, and got {(int)Status}: {Text}");
        return Body.Length == 0 ? null : JsonNode.Parse(Body);
    }

    public JsonNode IsProblem(int status, string cause)
    {
        var problem = Is(status);
        Assert.Equal(("application/problem+json", status), (MediaType, (int)problem["status"]));
        Assert.Contains(cause, (string)problem["detail"]);
        return problem;
    }
}
