using System.Reflection;

namespace NetSim.Results;

internal static class NetSimVersion
{
    /// <summary>The release and, after a plus sign, the commit that it was built from, where known.</summary>
    public static string Build { get; } = typeof(NetSimVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Release { get; } = ReleaseOf(Build);

    public static string ReleaseOf(string build) => build.Split('+')[0];
}
