using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A process's place in a cluster, checked before anything is opened, and the Akka settings that come of it.</summary>
internal sealed class ClusterSetup
{
    public const string RolePrefix = "embers-protocol-";

    /// <summary>About ten for each node of a cluster of twenty-five. It is part of the protocol.</summary>
    public const int Shards = 256;

    private ClusterSetup(ClusterOptions options, Config settings, bool isProxy)
    {
        var read = new SettingsReader(settings, EngineSettings.Defaults);
        read.RejectUnknownKeys("embers.cluster");
        Name =
            read.Text("embers.cluster.name") is [not ('-' or '_'), ..] and var name
            && name.All(each => char.IsAsciiLetterOrDigit(each) || each is '-' or '_')
                ? name
                : throw new EmbersException("The setting embers.cluster.name holds letters, digits, - and _.");
        Tls = TlsOf(read);
        Self = AddressOf(options.Address);
        Protocol = options.Protocol;
        Seeds = [.. options.Seeds.Select(AddressOf).Where(seed => seed != Self)];
        if (isProxy && Seeds.Length == 0)
        {
            throw new EmbersException("A game server joins a cluster through a seed; give at least one.");
        }

        if (Tls is null && !IsLoopback(Self.Host!) && !read.Flag("embers.cluster.trusted-network"))
        {
            throw new EmbersException(
                $"The cluster address {options.Address} is beyond loopback, and there is no TLS. "
                + "Set embers.cluster.certificate, key and authority or, "
                + "if no one else can reach it, embers.cluster.trusted-network = on.");
        }

        var bindings = ProtocolSerializer.Roots.Select(type =>
            $"\"{type.FullName}, {type.Assembly.GetName().Name}\" = embers-protocol");
        Fixed = ConfigurationFactory.ParseString(string.Create(CultureInfo.InvariantCulture, $$"""
            akka.actor.provider = cluster
            akka.remote.dot-netty.tcp {
              hostname = "{{Self.Host!.Trim('[', ']')}}"
              port = {{Self.Port}}
              enable-ssl = {{(Tls is null ? "off" : "on")}}
            }
            akka.cluster.roles = [{{(isProxy ? "embers-proxy" : Role)}}]
            akka.cluster.split-brain-resolver.keep-majority.role = {{Role}}
            akka.actor.serialization-bindings {
            {{string.Join('\n', bindings)}}
            }
            """));
    }

    public static Config Defaults { get; } = ConfigurationFactory.FromResource<ClusterSetup>("cluster.conf");

    public string Name { get; }

    public int Protocol { get; }

    /// <summary>The role of the nodes that hold shards.</summary>
    public string Role => FormattableString.Invariant($"{RolePrefix}{Protocol}");

    public Address Self { get; }

    public Address[] Seeds { get; }

    public DotNettySslSetup? Tls { get; }

    /// <summary>What no setting may override.</summary>
    public Config Fixed { get; }

    public static ClusterSetup OfNode(ClusterOptions options, Config settings) => new(options, settings, isProxy: false);

    public static ClusterSetup OfProxy(ClusterOptions options, Config settings) => new(options, settings, isProxy: true);

    public static string NameOf(Address address) => $"{address.Host}:{address.Port}";

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static DotNettySslSetup? TlsOf(SettingsReader read)
    {
        string[] files =
        [
            read.Text("embers.cluster.certificate"),
            read.Text("embers.cluster.key"),
            read.Text("embers.cluster.authority"),
        ];
        if (files.All(file => file.Length == 0))
        {
            return null;
        }

        if (files.FirstOrDefault(file => !File.Exists(file)) is { } missing)
        {
            throw new EmbersException(missing.Length == 0
                ? "TLS between nodes needs all three of embers.cluster.certificate, key and authority."
                : $"{missing}: there is no such file, and embers.cluster names it.");
        }

        try
        {
            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            using var loaded = X509Certificate2.CreateFromPem(TextFile.Read(files[0]), TextFile.Read(files[1]));
            var own = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null);
            X509Certificate2Collection authorities = [];
            authorities.ImportFromPem(TextFile.Read(files[2]));
            return IsSignedBy(authorities, own)
                ? new(own, suppressValidation: false, requireMutualAuthentication: true, (peer, _, _, _, _) =>
                    peer is not null && IsSignedBy(authorities, peer))
                : throw new EmbersException(
                    $"{files[0]} has expired or is not signed by {files[2]}, so no node would accept it.");
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new EmbersException($"{files[0]} and {files[1]} are not a PEM certificate and its key: {e.Message}", e);
        }
    }

    // The cluster's own authority is the only one that counts, so a certificate from a public one opens nothing.
    private static bool IsSignedBy(X509Certificate2Collection authorities, X509Certificate2 certificate)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return chain.Build(certificate);
    }

    private Address AddressOf(string text) =>
        Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var uri)
        && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "", Host: not ("0.0.0.0" or "[::]") }
            ? new Address(Tls is null ? "akka.tcp" : "akka.ssl.tcp", Name, uri.Host, uri.Port)
            : throw new EmbersException(
                $"'{text}' is not a cluster address. Give the HOST:PORT at which others reach the node, such as 10.0.0.5:4053.");
}
