using NetSim.Results.Output;
using NetSim.Results.Store;

namespace NetSim.Results.Report;

/// <summary>What plots call a swept key.</summary>
internal static class AxisTitles
{
    public static string Symbol(AxisDescription axis, IEnumerable<AxisDescription> axes) => ResultTables.ShortKey(axis.Key, axes) switch
    {
        "esn0" => "Es/N0",
        "ebn0" => "Eb/N0",
        var key => key.Replace('.', ' ').Replace('_', ' '),
    };

    /// <summary>The key with its section, since "frequency" or "probability" alone would not say of what.</summary>
    public static string Title(AxisDescription axis)
    {
        string[] parts = axis.Key.Split('.');
        string title = parts[^1] is "esn0" or "ebn0" ? Symbol(axis, []) : string.Join(": ", parts.TakeLast(2)).Replace('_', ' ');
        return title.Length == 0 ? title : char.ToUpperInvariant(title[0]) + title[1..];
    }
}
