using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Embers.Host.Tests;

/// <summary>A game's web server, on an origin of its own. Its page has the element, and notes what the game would hear.</summary>
internal sealed class GameSite : IAsyncDisposable
{
    private WebApplication _app;
    private int _tokensGiven;

    public string Origin => _app.Urls.Single();

    public Uri Embers { get; set; }

    /// <summary>Gives null for a player who is not logged in.</summary>
    public Func<string, Task<string>> MakeToken { get; set; }

    public int TokensGiven => _tokensGiven;

    public static X509Certificate2 NewCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    public static async Task<GameSite> StartAsync(X509Certificate2 certificate = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddRoutingCore();
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen =>
        {
            if (certificate is not null)
            {
                listen.UseHttps(certificate);
            }
        }));
        var site = new GameSite { _app = builder.Build() };
        site._app.MapGet("/play/{player}", (string player) => Results.Content(site.Page(player), "text/html"));
        site._app.MapGet("/token/{player}", async (string player) =>
        {
            Interlocked.Increment(ref site._tokensGiven);
            return await site.MakeToken(player) is { } token ? Results.Ok(new { token }) : Results.Unauthorized();
        });
        await site._app.StartAsync();
        return site;
    }

    public string PageOf(string player) => $"{Origin}/play/{player}";

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private string Page(string player) => $$"""
        <!doctype html>
        <html lang="en">
        <body style="position: fixed; inset: 0; margin: 0; background: #234">
        <script src="{{Embers}}embers.js"></script>
        <script>
          window.heard = [];
          for (const type of ['connected', 'interrupted', 'error', 'warning', 'text', 'event', 'click', 'left']) {
            addEventListener(`embers-${type}`, ({ detail }) => heard.push(`${type}: ${detail?.value ?? detail ?? ''}`));
          }
          addEventListener('embers-event', ({ detail }) => window.late = detail.late);
          for (const type of ['keydown', 'keyup', 'click', 'pointerup', 'touchend']) {
            document.addEventListener(type, () => heard.push(`game: ${type}`));
          }
        </script>
        <input aria-label="Chat" style="position: absolute; width: 40px">
        <embers-screen token-url="/token/{{player}}"></embers-screen>
        """;
}
