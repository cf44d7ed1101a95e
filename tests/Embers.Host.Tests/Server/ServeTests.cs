using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class ServeTests
{
    private static readonly string[] Serve = ["serve", "--listen", "http://127.0.0.1:0"];

    [Fact]
    public void It_listens_on_loopback_unless_told_otherwise() =>
        Assert.Equal("http://127.0.0.1:5080", ServerSettings.From(Akka.Configuration.Config.Empty).Listen);

    [Theory]
    [InlineData("5080")]
    [InlineData("127.0.0.1:5080")]
    [InlineData("http://locahost:5080")]
    [InlineData("http://127.0.0.1:5080/embers")]
    [InlineData("")]
    public void An_address_that_could_be_taken_for_every_interface_is_refused(string url) =>
        Assert.Contains("Give a URL with an IP address", Assert.Throws<UsageException>(() => Listening.Checked(url)).Message);

    [Theory]
    [InlineData("embers.server.token-lifetim = 1h", "The nearest is embers.server.token-lifetime")]
    [InlineData("embers.server.max-packets = 0", "embers.server.max-packets is '0'")]
    [InlineData("embers.server.viewer-timeout = soon", "embers.server.viewer-timeout is 'soon'")]
    public async Task A_wrong_setting_is_named_before_anything_is_made(string setting, string cause)
    {
        using var cli = new InProcess();
        cli.Folder.Write("config/embers.conf", setting);

        Assert.Contains(cause, (await cli.RunAsync(Serve)).FailedWith(1));
        Assert.False(Directory.Exists(cli.Data));
    }

    [Fact]
    public async Task A_folder_or_a_port_that_is_taken_is_named_in_one_line()
    {
        await using var server = await TestServer.StartAsync();
        using var other = new Scratch();

        Assert.Contains($"the server at http://{server.Url.Authority}", (await server.Cli.RunAsync(Serve)).FailedWith(1));
        Assert.Contains(
            "address already in use",
            (await EmbersProcess.RunAsync(other.Path, "serve", "--listen", $"{server.Url}")).FailedWith(1));
        Assert.Equal(server.Url, RunningServer.Find(server.Data));
    }

    [Fact]
    public async Task A_key_that_is_given_is_used_and_not_stored()
    {
        using var cli = new InProcess { Variables = { ["EMBERS_KEY"] = "short" } };
        var serving = cli.Start(Serve);
        await serving.WaitForLineAsync("listening on");
        using var embers = new HttpEmbers(RunningServer.Find(cli.Data), "short");

        (await embers.Player("alice").CloseAllAsync()).EnsureAccepted();

        Assert.Contains("could be guessed", (await serving.StopAsync()).Succeeded().Error);
        Assert.Null(ServerKey.Find(cli.Data));
        Assert.Null(RunningServer.Find(cli.Data));
    }

    [Fact]
    public async Task It_serves_TLS_from_Kestrels_usual_settings()
    {
        using var cli = new InProcess();
        string[] secure = ["serve", "--listen", "https://127.0.0.1:0"];
        cli.Folder.Write(
            "config/appsettings.json", """{"Kestrel":{"Certificates":{"Default":{"Path":"cert.pem","KeyPath":"key.pem"}}}}""");
        Assert.Contains("cert.pem", (await cli.RunAsync(secure)).FailedWith(1));

        using var key = ECDsa.Create();
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        using var certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { names.Build() },
        }.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        cli.Folder.Write("config/cert.pem", certificate.ExportCertificatePem());
        cli.Folder.Write("config/key.pem", key.ExportPkcs8PrivateKeyPem());
        var serving = cli.Start(secure);
        await serving.WaitForLineAsync("listening on https://");
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.Add(certificate);
        using var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } };
        using var embers = new HttpEmbers(RunningServer.Find(cli.Data), ServerKey.Find(cli.Data).Value, handler);

        (await embers.Player("alice").SendAsync(Message.FromMarkup("Sealed"))).EnsureAccepted();

        Assert.Equal("Sealed", ScreenWatch.Texts(await embers.WatchAsync("alice").FirstAsync()));
        (await serving.StopAsync()).Succeeded();
    }
}
