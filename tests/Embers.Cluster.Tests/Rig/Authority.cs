using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>A certificate authority of a test's own.</summary>
internal sealed class Authority
{
    private readonly X509Certificate2 _root;

    public Authority()
    {
        var request = new CertificateRequest(
            $"CN={Guid.NewGuid()}",
            ECDsa.Create(ECCurve.NamedCurves.nistP256),
            HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(2));
    }

    /// <summary>
    /// Writes a node's files, and gives the settings that name them. The node trusts <paramref name="also"/> too.
    /// </summary>
    public string Issue(Scratch folder, Authority also = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=node", key, HashAlgorithmName.SHA256).Create(
            _root, DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddDays(1), RandomNumberGenerator.GetBytes(8));
        return $$"""
            embers.cluster {
              certificate = "{{folder.Write("tls/node.pem", certificate.ExportCertificatePem())}}"
              key = "{{folder.Write("tls/node.key", key.ExportPkcs8PrivateKeyPem())}}"
              authority = "{{folder.Write("tls/authority.pem",
                $"{_root.ExportCertificatePem()}\n{also?._root.ExportCertificatePem()}")}}"
            }
            """;
    }
}
