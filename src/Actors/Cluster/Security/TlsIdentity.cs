using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MemoryPack;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Keys;

namespace NetSim.Actors.Cluster.Security;

/// <summary>What a process proves itself with and whom it trusts, as PEM text. Whoever holds a certificate of the authority is a member.</summary>
[MemoryPackable]
internal sealed partial record TlsIdentity(string Authority, string Certificate, string Key)
{
    private const string Remedy = "Use the files that 'netsim cluster init' wrote for this host.";

    /// <summary>Null after a mistake.</summary>
    public static TlsIdentity? Read(TlsSpec spec, Checks checks)
    {
        string? authority = checks.Read(spec, nameof(spec.Authority), () => CertificateText(spec.Authority!));
        string? certificate = checks.Read(spec, nameof(spec.Certificate), () => CertificateText(spec.Certificate!));
        string? key = checks.Read(spec, nameof(spec.Key), () => Text(spec.Key!));
        if (authority is null || certificate is null || key is null)
        {
            return null;
        }

        var identity = new TlsIdentity(authority, certificate, key);
        try
        {
            using X509Certificate2 own = identity.LoadCertificate();
            if (identity.Objection(own) is not { } objection)
            {
                return identity;
            }

            checks.Error(spec, nameof(spec.Certificate), $"This certificate {objection}.", Remedy);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            checks.Error(spec, nameof(spec.Key), $"{spec.Key} does not hold the unencrypted private key of {spec.Certificate}.", Remedy);
        }

        return null;
    }

    public X509Certificate2 LoadCertificate()
    {
        // Windows cannot use a key in TLS that has only been read from PEM.
        using var certificate = X509Certificate2.CreateFromPem(Certificate, Key);
        return OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null) : new X509Certificate2(certificate);
    }

    /// <summary>Completes "This certificate ..." with why it is not a member's; null if it is. The system's authorities count for nothing.</summary>
    public string? Objection(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.ImportFromPem(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate) ? null
            : chain.ChainStatus.All(status => status.Status == X509ChainStatusFlags.NotTimeValid) ? "or its authority's has expired or is not valid yet, by this host's clock"
            : "is not signed by the cluster's authority";
    }

    /// <summary>Keeps the key out of logs.</summary>
    public override string ToString() => nameof(TlsIdentity);

    private static string Text(InputFile file) => TextDecoder.Decode(file.Content, file.Path);

    private static string CertificateText(InputFile file)
    {
        string text = Text(file);
        try
        {
            X509Certificate2.CreateFromPem(text).Dispose();
            return text;
        }
        catch (CryptographicException)
        {
            throw new InputException($"{file} does not hold a certificate in PEM form.", Remedy);
        }
    }
}
