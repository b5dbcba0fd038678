using System.Globalization;
using System.Text;
using NetSim.Results.Estimates;
using NetSim.Results.Metrics;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results.Output;

/// <summary>The CSV files of a run. Each row starts with its sweep point and that point's value of every swept key.</summary>
internal static class CsvFiles
{
    public static void WriteResults(RunResults results, Stream stream) => Write(
        results,
        stream,
        "scope,metric,unit,value,ci_low,ci_high,events,trials",
        point => point.Rows.Select(row => Join(
            PlainText.CsvField(row.Scope), row.Metric, row.Unit, Number(row.Value), Number(row.Low), Number(row.High), Count(row.Events), Count(row.Trials))));

    public static void WriteTimeline(RunResults results, Stream stream) => Write(
        results,
        stream,
        "start_s,end_s,arrivals,active_devices,backlog,deliveries,losses",
        point => point.Timeline.Select(bin => Join(
            Number(bin.Start), Number(bin.End), Number(bin.Arrivals), Number(bin.Active), Number(bin.Backlog), Number(bin.Deliveries), Number(bin.Losses))));

    public static void WriteDistances(RunResults results, Stream stream) => Write(
        results,
        stream,
        "from_m,to_m,created,delivered,delivery_ratio",
        point => point.Distances.Select(bin => Join(
            Number(bin.From), Number(bin.To), Count(bin.Created), Count(bin.Delivered), Number((double)bin.Delivered / bin.Created))));

    public static void WritePackets(RunResults results, RunStore store, Stream stream) => Write(
        results,
        stream,
        "replication,group,node,sequence,created_s,ended_s,outcome,transmissions,distance_m",
        point => store.Tallies(point.Index, point.Replications).SelectMany(tally => tally.Packets.Select(packet => PacketRow(tally, packet))));

    private static string PacketRow(Tally tally, PacketRecord packet) => Join(
        Count(tally.Replication),
        PlainText.CsvField(tally.Layout.Groups[packet.Group].Name),
        Count(packet.Node),
        Count(packet.Sequence),
        Number(packet.Created / tally.Layout.TicksPerSecond, "g14"),
        Number(packet.Ended / tally.Layout.TicksPerSecond, "g14"),
        packet.Delivered ? "delivered" : MetricCatalogue.NameOf(packet.Loss),
        Count(packet.Transmissions),
        Number(packet.Distance, "g6"));

    private static void Write(RunResults results, Stream stream, string columns, Func<PointResults, IEnumerable<string>> rows)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(Join(["point", .. results.Description.Axes.Select(axis => PlainText.CsvField(axis.Key)), columns]));
        foreach (PointResults point in results.Points)
        {
            string start = Join([Count(point.Index), .. point.Description.Values.Select(value => PlainText.CsvField(value.Text)), ""]);
            foreach (string row in rows(point))
            {
                writer.Write(start);
                writer.WriteLine(row);
            }
        }
    }

    private static string Join(params ReadOnlySpan<string> fields) => string.Join(',', fields);

    // Eight digits keep a delivery ratio apart from 1, and hide the last bits in which systems' logarithms differ.
    private static string Number(double value, string format = "g8") => double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "";

    private static string Count(long? count) => count?.ToString(CultureInfo.InvariantCulture) ?? "";
}
