using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>Runs examples/nginx/embers.conf in nginx, with only its addresses and files changed.</summary>
public sealed class NginxTests(TestServer server) : IClassFixture<TestServer>
{
    private const string Player = "Zoë 100%+?\"";

    private static readonly HttpStatusCode[] NoRoute = [HttpStatusCode.BadRequest, HttpStatusCode.NotFound];

    [Fact]
    public async Task The_recipe_carries_commands_sockets_and_streams_and_logs_no_token()
    {
        using var folder = new Scratch();
        var url = new Uri($"https://127.0.0.1:{FreePort.Next()}/embers/");
        using var handler = ViewerLink.HandlerFor(url);
        var thumbprint = WriteCertificate(folder);
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => shown.GetCertHashString() == thumbprint;
        using var http = new HttpClient(handler, disposeHandler: false) { BaseAddress = url, Timeout = Wait.Limit };
        http.DefaultRequestHeaders.Authorization = new("Bearer", server.Key);
        using var game = new HttpEmbers(url, server.Key, handler) { GiveUpAfter = Wait.Limit };
        using var nginx = Start(folder, url.Port);
        try
        {
            await Wait.Until(() => nginx.HasExited || File.Exists(folder["nginx.pid"]));
            Assert.False(nginx.HasExited);
            var token = (await game.CreateViewerTokenAsync(Player)).Token;
            using var withoutKey = new HttpMessageInvoker(handler, disposeHandler: false);
            using var viewer = await RawViewer.ConnectAsync(
                new Uri($"wss://{url.Authority}/embers/v1/view?token={token}"),
                options => options.SetRequestHeader("Origin", $"https://{url.Authority}"),
                withoutKey);

            await using var screens = game.FollowAsync(Player).GetAsyncEnumerator();
            await screens.MoveNextAsync().AsTask().WaitAsync(Wait.Limit);
            (await game.Player(Player).SendAsync(Message.FromMarkup("Through the proxy"))).EnsureAccepted();
            await viewer.SeesAsync("Through the proxy");
            await screens.MoveNextAsync().AsTask().WaitAsync(Wait.Limit);
            Assert.Equal("Through the proxy", ScreenWatch.Texts(screens.Current));
            Assert.Contains("<title>Embers", await http.GetStringAsync(""));
            Assert.Contains((await http.DeleteAsync("v1/players//messages")).StatusCode, NoRoute);

            viewer.Dispose();
            await Wait.Until(() => File.ReadAllText(folder["embers.log"]).Contains("/v1/view"));
            Assert.DoesNotContain(token, File.ReadAllText(folder["embers.log"]));
        }
        finally
        {
            nginx.Kill();
        }
    }

    private static string WriteCertificate(Scratch folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=game.example", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write("game.example.crt", certificate.ExportCertificatePem());
        folder.Write("game.example.key", key.ExportPkcs8PrivateKeyPem());
        return certificate.Thumbprint;
    }

    private Process Start(Scratch folder, int port)
    {
        var recipe = File.ReadAllText(Path.Combine(Repo.Root, "examples/nginx/embers.conf"))
            .Replace("127.0.0.1:5080", server.Url.Authority)
            .Replace("listen 443", $"listen 127.0.0.1:{port}")
            .Replace("/etc/ssl/", "")
            .Replace("/var/log/nginx/", "");
        string[] kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var temporary = string.Concat(kinds.Select(kind => $"{kind}_temp_path {kind};"));
        var file = folder.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; events {}
            http { access_log off; {{temporary}}
            {{recipe}}
            }
            """);
        return Process.Start("/usr/sbin/nginx", ["-e", "stderr", "-p", folder.Path, "-c", file]);
    }
}
