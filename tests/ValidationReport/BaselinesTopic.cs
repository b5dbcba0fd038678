using System.Globalization;
using NetSim.Results;

namespace NetSim.ValidationReport;

internal sealed class BaselinesTopic : Topic
{
    public override string Name => "baselines";

    public override string Title => "Packet-level baselines";

    protected override async Task WriteAsync()
    {
        Heading("ALOHA");
        Paragraph("1,000 Poisson sensors at a collision receiver, 40 replications of 10,000 frame lengths. A sensor never collides with itself, so G is the load of the other 999. "
            + "Unslotted frames start at any of their 100 samples, which makes the vulnerable time 1.99 frames and not 2.");
        List<string[]> rows = [];
        foreach (double load in (double[])[0.25, 0.5, 1])
        {
            RunResults results = await RunAsync(Simulation.FromFile(Reference("scenarios/aloha.yaml")), $"nodes.sensors.traffic.mean_interval={1 / load} s", "run.replications=40");
            rows.Add([Number(load), Number(Math.Exp(-0.999 * load)), Measured(results.Find("delivery_ratio", 0)), Number(Math.Exp(-1.99 * 0.999 * load)), Measured(results.Find("delivery_ratio", 1))]);
        }

        Table(["Load", "exp(-G)", "NetSim, slotted", "exp(-1.99 G)", "NetSim, unslotted"], rows);

        Heading("LTE random access");
        Paragraph("Each cell has the value read from Figures 6 to 10 of Wei, Bianchi and Cheng, \"Modeling and Analysis of Random Access Channels With Bursty Arrivals in OFDMA Wireless Networks\", then NetSim's from 10 replications. "
            + "The reading is good to 25 % of a collision probability, 0.03 of the other shares and 3 ms. The delay runs from the first preamble; `latency_mean` adds the wait for that slot.");
        rows = [];
        foreach (string[] published in File.ReadLines(Reference("reference/rach/results_read_from_figures.csv")).Skip(1).Select(line => line.Split(',')))
        {
            (string model, int seconds) = published[0] == "1" ? ("uniform", 60) : ("burst", 10);
            RunResults results = await RunAsync(Simulation.FromText($$"""
                nodes:
                  devices: { role: sensor, count: {{published[1]}}, traffic: { model: {{model}}, window: {{seconds}} s } }
                  station: { role: base-station, receiver: { model: lte-random-access } }
                run: { duration: {{seconds}} s, replications: 10 }
                """));
            string[] metrics = ["collision_probability", "delivery_ratio", "access_delay_mean", "done_in_1_transmission", "done_in_2_transmissions"];
            rows.Add([
                $"{Number(double.Parse(published[1], CultureInfo.InvariantCulture))}, {model} over {seconds} s",
                .. metrics.Select((metric, index) => $"{published[2 + index]}; {Measured(results.Find(metric), metric == "access_delay_mean" ? 1e3 : 1)}")]);
        }

        Table(["Devices", "Collision probability", "Success", "Delay, ms", "Done in 1", "Done in 2"], rows);
    }
}
