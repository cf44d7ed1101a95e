using System.Net;
using Embers.Actors;
using Embers.Text;
using Microsoft.Extensions.DependencyInjection;

namespace Embers.Host.Tests;

/// <summary>The HTTP client when the network, or whatever is on it, misbehaves.</summary>
public sealed class ClientTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task A_command_whose_replies_are_lost_is_retried_and_applies_once_before_the_next()
    {
        var requests = 0;
        using var lossy = new Between(server.Url, async forward => await forward() is var response && ++requests > 2
            ? response
            : throw new HttpRequestException("The reply was lost."));
        using var embers = new HttpEmbers(server.Url, server.Key, lossy);
        var alice = embers.Player("lossy");

        var replies = await Task.WhenAll(alice.SendAsync(Message.FromMarkup("one")), alice.SendAsync(Message.FromMarkup("two")));

        Assert.Equal(
            replies.Select(reply => reply.EnsureAccepted().Id),
            (await alice.GetScreenAsync()).Messages.Select(shown => shown.Id));
    }

    [Theory]
    [InlineData(502, RefusalReason.Unavailable)]
    [InlineData(429, RefusalReason.Overloaded)]
    [InlineData(404, RefusalReason.Invalid)]
    [InlineData(200, RefusalReason.Invalid)]
    public async Task A_page_from_some_other_server_is_never_an_acknowledgement(int status, RefusalReason reason)
    {
        foreach (var page in new[] { "<html>", "{}", "" })
        {
            using var other = new Between(server.Url, _ =>
                Task.FromResult(new HttpResponseMessage((HttpStatusCode)status) { Content = new StringContent(page) }));
            using var embers = new HttpEmbers(server.Url, server.Key, other) { GiveUpAfter = TimeSpan.Zero };

            Reply[] replies =
            [
                await embers.Player("alice").SendAsync(Message.FromMarkup("x")), await embers.Player("alice").JoinAsync("raid"),
                (await Assert.ThrowsAsync<RefusedException>(() => embers.GetScreenAsync("alice"))).Refusal,
                (await Assert.ThrowsAsync<RefusedException>(() => embers.CreateViewerTokenAsync("alice"))).Refusal,
            ];

            Assert.All(replies, reply => Assert.Equal(reason, Assert.IsType<Refused>(reply).Reason));
            Assert.All(replies, reply => Assert.Contains("an Embers server", ((Refused)reply).Detail));
        }
    }

    [Fact]
    public async Task Disposing_the_host_ends_a_watch_and_refuses_later_calls()
    {
        var services = new ServiceCollection().AddEmbersClient(server.Url, server.Key).BuildServiceProvider();
        var embers = services.GetRequiredService<IEmbers>();
        await using var screens = embers.WatchAsync("alice").GetAsyncEnumerator();
        Assert.True(await screens.MoveNextAsync());

        await services.DisposeAsync();

        Assert.False(await screens.MoveNextAsync());
        await Assert.ThrowsAsync<ObjectDisposedException>(() => embers.Player("alice").CloseAllAsync());
    }

    private sealed class Between(Uri server, Func<Func<Task<HttpResponseMessage>>, Task<HttpResponseMessage>> answer)
        : DelegatingHandler(ViewerLink.HandlerFor(server))
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            answer(() => base.SendAsync(request, cancellationToken));
    }
}
