using System.Collections.Concurrent;
using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class ViewerTests
{
    private static readonly DateTimeOffset Start = new(2041, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_socket_closes_when_its_token_ends_unless_it_has_shown_a_newer_one_for_its_player()
    {
        var clock = new FakeTimeProvider(Start);
        await using var server = await TestServer.StartAsync(clock);
        var token = await server.TokenAsync("alice", TimeSpan.FromMinutes(1));
        using RawViewer idle = await RawViewer.ConnectAsync(server, token),
            renewing = await RawViewer.ConnectAsync(server, token),
            borrowing = await RawViewer.ConnectAsync(server, token);
        await Task.WhenAll(idle.SeesAsync(""), renewing.SeesAsync(""));
        var newer = await server.TokenAsync("alice");
        var bobs = await server.TokenAsync("bob");

        await borrowing.SendAsync(packet => packet.Begin(PacketType.Token).Text(bobs));
        Assert.Equal((4001, "The new token is not one for this player."), await borrowing.ClosedAsync());
        await renewing.SendAsync(packet => packet.Begin(PacketType.Token).Text(newer));
        Assert.Equal(
            new Greeting("alice", Start, Start.AddHours(1)),
            Greeting.Read(await renewing.NextAsync(PacketType.Greeting)));
        clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal((4001, "The token has expired."), await idle.ClosedAsync());
        await server.SendAsync("alice", "still here");
        await renewing.SeesAsync("still here");
    }

    [Fact]
    public async Task A_connection_follows_the_servers_clock_and_comes_back_with_a_new_token()
    {
        var clock = new FakeTimeProvider(Start);
        await using var server = await TestServer.StartAsync(clock);
        await server.SendAsync("alice", "before");
        var causes = new ConcurrentQueue<string>();
        var tries = 0;
        using var connection = new ViewerConnection(server.Url, _ =>
            ++tries == 1 ? throw new HttpRequestException("The game server is away.") : server.TokenAsync("alice"));
        connection.Interrupted += causes.Enqueue;
        await using var viewer = new ScreenWatch(connection.RunAsync);
        await viewer.SeesAsync("before");
        Assert.InRange(connection.Clock.GetUtcNow(), Start, Start + Wait.Limit);

        clock.Advance(TimeSpan.FromDays(1));
        await Wait.Until(() => causes.Count == 2);
        await server.SendAsync("alice", "after");

        Assert.Equal(Start, (await viewer.SeesAsync("before after")).Messages[0].OpenedAt);
        Assert.InRange(connection.Clock.GetUtcNow(), Start.AddDays(1), Start.AddDays(1) + Wait.Limit);
        Assert.Equal(["The game server is away.", "The token has expired."], causes);
    }

    [Fact]
    public async Task A_connection_whose_token_has_ended_clears_its_screen_until_it_gets_another()
    {
        await using var server = await TestServer.StartAsync();
        await server.SendAsync("alice", "private");
        var isLoggedIn = true;
        using var connection = new ViewerConnection(server.Url, _ =>
            isLoggedIn ? server.TokenAsync("alice") : throw new HttpRequestException("Not logged in."));
        await using var viewer = new ScreenWatch(connection.RunAsync);
        await viewer.SeesAsync("private");

        isLoggedIn = false;
        await server.Http.DeleteAsync("v1/players/alice/tokens");
        await viewer.SeesAsync("");

        isLoggedIn = true;
        await viewer.SeesAsync("private");
    }

    [Fact]
    public async Task A_viewer_that_stops_reading_delays_no_other_and_skips_to_the_newest_screen()
    {
        await using var server = await TestServer.StartAsync(settings: "embers.server.viewer-timeout = 1h");
        var token = await server.TokenAsync("alice");
        using RawViewer stuck = await RawViewer.ConnectAsync(server, token),
            reading = await RawViewer.ConnectAsync(server, token);
        await stuck.SeesAsync("");

        var text = "";
        for (var number = 0; number < 200; number++)
        {
            await server.SendAsync("alice", text = number + new string('x', 60_000), id: "big");
            await reading.SeesAsync(text);
        }

        // What it gets is what the system's socket buffers took before they filled, and then the newest screen.
        await stuck.SeesAsync(text);
        Assert.InRange(stuck.BytesRead, 0, reading.BytesRead / 3);
    }

    [Fact]
    public async Task A_viewer_that_answers_no_ping_is_dropped_and_its_play_session_ends()
    {
        await using var server = await TestServer.StartAsync(settings: "embers.server.viewer-timeout = 1s");
        using var log = EventLog.OpenForReading(server.Data);
        async Task<Type[]> EventsAsync() =>
            await log.ReadAsync(new EntityId(Audience.Player("alice")), 0, default)
                .Select(stored => stored.Event.GetType())
                .ToArrayAsync();

        using var silent = await RawViewer.ConnectAsync(server, await server.TokenAsync("alice"));

        await Wait.Until(async () => (await EventsAsync()).Length == 2);
        Assert.Equal([typeof(SessionStarted), typeof(SessionEnded)], await EventsAsync());
    }
}
