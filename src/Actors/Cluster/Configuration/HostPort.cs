using System.Globalization;
using System.Net;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Keys;

namespace NetSim.Actors.Cluster.Configuration;

/// <summary>A host name or IPv4 address, in the one spelling by which Akka compares addresses, and a port.</summary>
/// <param name="Port">0 if none was given.</param>
internal readonly record struct HostPort(string Host, int Port) : IScalar<HostPort>
{
    public const string Loopback = "127.0.0.1";
    public const string AllInterfaces = "0.0.0.0";

    public static string Kind => "host and port";

    public static bool IsLoopback(string host) => IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address);

    public static HostPort Parse(string text)
    {
        const string Remedy = "Write a host name or an IPv4 address, and perhaps a port, as in node1:7400.";
        string[] parts = text.Trim().ToLowerInvariant().Split(':');
        if (parts.Length > 2)
        {
            throw new InputException(text.Contains("//", StringComparison.Ordinal) ? $"{Words.Quote(text)} is a URL." : "IPv6 addresses are not supported.", Remedy);
        }

        string host = parts[0] == "localhost" ? Loopback : parts[0];
        bool sound = host.All(letter => char.IsAsciiDigit(letter) || letter == '.')
            ? IPAddress.TryParse(host, out IPAddress? address) && address.ToString() == host
            : Uri.CheckHostName(host) == UriHostNameType.Dns && host.All(char.IsAscii);
        if (!sound)
        {
            throw new InputException($"{Words.Quote(text)} is not an address.", Remedy);
        }

        return parts.Length == 1 ? new HostPort(host, 0)
            : ushort.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) && port > 0 ? new HostPort(host, port)
            : throw new InputException($"{Words.Quote(parts[1])} is not a port.", "Give a number from 1 to 65535.");
    }

    public HostPort OrPort(int port) => Port == 0 ? this with { Port = port } : this;

    public override string ToString() => Port == 0 ? Host : $"{Host}:{Port}";
}
