using System.Text;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>Input as game engines write it, and input that must not be ignored.</summary>
[Collection(SharedServer.Name)]
public sealed class InputTests(TestServer server)
{
    private readonly string _player = Guid.NewGuid().ToString("N");

    private string Player => $"v1/players/{_player}";

    [Theory]
    [InlineData("\"durationTicks\":72000.0", null, 72_000)]
    [InlineData("\"durationTicks\":7.2e4", null, 72_000)]
    [InlineData("\"durationTicks\":72000.00000000001", null, 72_000)]
    [InlineData("\"DurationTicks\":\"72000\"", null, 72_000)]
    [InlineData("\"args\":[],\"id\":\"\",", null, null)]
    [InlineData("\"id\":76561198000000001", "76561198000000001", null)]
    [InlineData("\"id\":18446744073709551615", "18446744073709551615", null)]
    [InlineData("\"id\":12.0", "12", null)]
    public async Task A_field_as_an_engine_writes_it_is_taken_alone_in_a_step_and_in_a_batch(
        string fields, string? id, int? ticks)
    {
        var message = $"\"markup\":\"x\",{fields}";

        (await server.AskAsync($"POST {Player}/messages", $"{{{message}}}")).Is(201);
        (await server.AskAsync($"POST {Player}2/channels/c/steps", $$"""{"steps":[[{{{message}}}]],"mode":""}""")).Is(201);
        await server.AskAsync("POST v1/commands", $$"""{"commands":[{"type":"send","player":"{{_player}}3",{{message}}}]}""");

        foreach (var player in new[] { _player, $"{_player}2", $"{_player}3" })
        {
            var shown = (await server.Embers.GetScreenAsync(player)).Messages.Single();
            Assert.Equal((id ?? shown.Id, ticks), (shown.Id, shown.Message.Duration?.Ticks));
        }
    }

    [Theory]
    [InlineData("\"durationTicks\":1.5", "whole number")]
    [InlineData("\"id\":7.6561198e+16", "all its digits")]
    [InlineData("\"args\":[\"a\"]", "names and values")]
    public async Task A_value_that_would_have_to_be_guessed_is_refused(string field, string cause) =>
        (await server.AskAsync($"POST {Player}/messages", $$"""{"markup":"x",{{field}}}""")).IsProblem(400, cause);

    [Theory]
    [InlineData(@"Hi \ud83d", "Hi \uFFFD")]
    [InlineData(@"\udd25\ud83d\udd25 \\ud83d", "\uFFFD🔥 \\ud83d")]
    [InlineData("Hi \u00F0\u009F\u0094", "Hi \uFFFD")]
    [InlineData("Hi \u00F0...", "Hi \uFFFD...")]
    [InlineData("\u00D0\u0094\u00D0", "Д\uFFFD")]
    public async Task Text_cut_inside_a_character_shows_with_a_warning(string bytes, string text)
    {
        var body = Encoding.Latin1.GetBytes($$$"""{"markup":"{a}","args":{"a":"{{{bytes}}}"}}""");

        var reply = (await server.AskAsync($"POST {Player}/messages", body)).Is(201);

        Assert.Contains("args.a was cut", (string)reply["warnings"].AsArray().Single()["message"]);
        Assert.Equal(text, await server.ShownAsync(_player));
    }

    [Fact]
    public async Task A_body_in_a_legacy_code_page_is_named_and_not_mended() =>
        (await server.AskAsync($"POST {Player}/messages", Encoding.Latin1.GetBytes("""{"markup":"Zoë"}""")))
            .IsProblem(400, "code page");

    [Theory]
    [InlineData("DELETE /messages?id=a", null, "parameter id")]
    [InlineData("DELETE /messages?message_id=a", null, "message_id")]
    [InlineData("DELETE /messages", """{"ids":["a"]}""", "ids")]
    [InlineData("DELETE /messages", """["a"]""", "takes no body")]
    [InlineData("DELETE /messages", "id=a", "parameter id")]
    [InlineData("DELETE /channels?stopp=true", null, "Did you mean stop")]
    [InlineData("DELETE /channels?channel=other&stop", null, "parameter channel")]
    [InlineData("DELETE /channels?stop=false", """{"stop":true}""", "more than once")]
    [InlineData("DELETE ?dry_run=1", null, "dry_run")]
    [InlineData("POST /messages?durationTicks=5", """{"markup":"x"}""", "durationTicks")]
    [InlineData("POST /tokens", """{"ttl":5}""", "ttl")]
    [InlineData("POST /channels/c/steps", """{"steps":[[{"markup":"x"}]],"while_watched":true}""", "whileWatched")]
    [InlineData("POST /channels/c/steps", """{"steps":[[{"markup":"x"}]],"mode":"first"}""", "append, replace, interrupt")]
    [InlineData("POST /answers", """{"id":"a","choise":"no"}""", "Did you mean choice")]
    [InlineData("PATCH /messages/a", """{"args":{},"markup":"x"}""", "markup")]
    public async Task Input_that_would_have_changed_a_command_is_refused(string request, string? body, string cause)
    {
        await StartAsync();

        (await server.AskAsync(request.Replace(" ", $" {Player}"), body)).IsProblem(400, cause);

        Assert.Equal("a step", await server.ShownAsync(_player));
    }

    [Theory]
    [InlineData("DELETE /messages/a?_=17&trace=x&utm_source=y&v=2", "{}", "step")]
    [InlineData("DELETE /messages/a?id=a", """{"comment":"tidy","channel":null}""", "step")]
    [InlineData("DELETE /channels/c", """{"stop":true,"channel":"c"}""", "a")]
    public async Task Harmless_extras_pass_and_a_parameter_counts_in_a_body(string request, string body, string shown)
    {
        await StartAsync();

        (await server.AskAsync(request.Replace(" ", $" {Player}"), body)).Is(204);

        Assert.Equal(shown, await server.ShownAsync(_player));
    }

    [Theory]
    [InlineData("""{"seconds":5}""")]
    [InlineData("""{"Seconds":5.0}""")]
    [InlineData("seconds=5")]
    public async Task A_tokens_lifetime_may_be_in_the_body(string body)
    {
        var end = (DateTimeOffset)(await server.AskAsync($"POST {Player}/tokens", body)).Is(200)["expiresAt"];

        Assert.True(end <= DateTimeOffset.UtcNow.AddSeconds(5));
    }

    [Theory]
    [InlineData("messages")]
    [InlineData("Channels")]
    [InlineData("tokens")]
    public async Task A_path_that_has_lost_its_empty_id_erases_no_one_and_such_a_player_can_still_be_erased(string word)
    {
        await server.SendAsync(word, "stays");

        (await server.AskAsync($"DELETE v1/players/{word}")).IsProblem(400, $"?confirm={word}");

        Assert.Equal("stays", await server.ShownAsync(word));
        (await server.Embers.Player(word).EraseAsync()).EnsureAccepted();
        Assert.Equal("", await server.ShownAsync(word));
    }

    [Theory]
    [InlineData("Hi {PLAYER}", "player", true)]
    [InlineData("Hi {player_name}", "playerName", true)]
    [InlineData("<click action=x value={plyer}>Hi", "player", true)]
    [InlineData(@"Hi {player} \{PLAYER} {other}", "player", false)]
    public void A_placeholder_that_narrowly_misses_an_argument_is_warned_of(string markup, string name, bool warns) =>
        Assert.Equal(
            warns,
            Message.FromMarkup(markup, null, (name, "x")).Warnings.Any(each => each.Message.Contains($"Did you mean '{name}'")));

    [Fact]
    public async Task An_update_that_takes_a_messages_deadline_away_says_so()
    {
        await server.SendAsync(_player, "timed", 72_000, "a");

        var reply = (await server.AskAsync($"PUT {Player}/messages/a", """{"markup":"x"}""")).Is(200);

        Assert.Contains("until it is closed", (string)reply["warnings"].AsArray().Single()["message"]);
    }

    private async Task StartAsync()
    {
        await server.SendAsync(_player, "a", id: "a");
        (await server.Embers.Player(_player).Channel("c").EnqueueAsync([[Message.FromMarkup("step", 72_000)]])).EnsureAccepted();
    }
}
