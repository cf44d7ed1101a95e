using System.Net;
using Embers.Text;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Embers.Host;

/// <summary>Where the server listens, and how it is reached from this machine.</summary>
internal static class Listening
{
    /// <summary>Kestrel's usual settings come from appsettings.json in the config folder, and from the environment.</summary>
    public static void ListenOn(this WebApplicationBuilder builder, string urls, RunContext run, ServerSettings settings)
    {
        var file = Path.Combine(run.ConfigDirectory, "appsettings.json");
        try
        {
            if (File.Exists(file))
            {
                builder.Configuration.AddJsonStream(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(TextFile.Read(file))));
            }
        }
        catch (Exception e) when (e is System.Text.Json.JsonException or FormatException)
        {
            throw new EmbersException($"{file}: this is not valid JSON: {e.Message}", e);
        }

        var usual = new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables().Build();
        builder.Configuration.AddInMemoryCollection(usual.GetSection("Kestrel").AsEnumerable());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().UseUrls([.. urls.Split(';').Select(Checked)]);
        builder.Services.Configure<KestrelServerOptions>(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // Our own limit is the lower one. Kestrel would hang up on a sender in mid-body, who would then never see the
            // refusal.
            kestrel.Limits.MaxRequestBodySize = 32L * settings.MaxRequestSize;
            kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
        });
    }

    /// <summary>
    /// The address for commands on this machine: plain HTTP where there is a choice, since no certificate names loopback.
    /// </summary>
    public static Uri LocalUrl(IEnumerable<string> addresses)
    {
        var url = new UriBuilder(addresses.MinBy(address => address.StartsWith("https", StringComparison.Ordinal))!);
        url.Host = url.Host is "0.0.0.0" or "[::]" ? "127.0.0.1" : url.Host;
        return url.Uri;
    }

    /// <summary>
    /// Kestrel takes a host name that it does not know to mean every interface, so a typo would open it to the network.
    /// </summary>
    public static string Checked(string url) =>
        Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var uri)
        && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
        && (uri.Host is "localhost" || IPAddress.TryParse(uri.Host, out _))
            ? url.Trim()
            : throw new UsageException(
                $"Cannot listen on '{url}'. Give a URL with an IP address, such as http://127.0.0.1:5080.");
}
