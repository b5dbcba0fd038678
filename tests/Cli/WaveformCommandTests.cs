using System.Globalization;
using System.Xml.Linq;

namespace NetSim.Cli.Tests;

public sealed class WaveformCommandTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("netsim-waveform-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task It_writes_one_curve_for_each_waveform_and_overwrites_nothing()
    {
        string scenario = Path.Combine(_folder.FullName, "link.yaml"), output = Path.Combine(_folder.FullName, "out");
        File.WriteAllText(scenario, """
            nodes:
              sender: { role: sensor, traffic: { model: saturated } }
              station: { role: base-station, receiver: { channel_knowledge: perfect } }
            phy: { waveform: { type: cp-ofdm } }
            channel: { esn0: 10 dB }
            sweep:
              phy.waveform.type: [cp-ofdm, qam-fbmc, single-carrier]
              channel.esn0: [0 dB, 10 dB]
            run: { duration: 1 slot }
            """);
        using StringWriter printed = new(), told = new();
        Task<int> Run() => Application.RunAsync(["waveform", scenario, "--out", output], new Terminal(printed, told), TestContext.Current.CancellationToken);

        Assert.Equal(ExitCode.Done, await Run());
        string[] lines = File.ReadAllLines(Path.Combine(output, "interference.csv"));
        Assert.Equal("point,phy.waveform.type,scope,timing_symbols,frequency_spacings,sir_db,share_3x3,share_5x5", lines[0]);
        Assert.Equal(["0", "2", "4"], lines.Skip(1).Select(line => line.Split(',')[0]).Distinct());
        Assert.Equal(14.74, Value(lines, "0,cp-ofdm,all,0,0.1,"), 0.01);
        Assert.Equal(7.00, Value(lines, "2,qam-fbmc,all,0,0.1,"), 0.01);
        Assert.Equal(Math.Exp(-Math.PI / 2), Value(File.ReadAllLines(Path.Combine(output, "ambiguity.csv")), "2,qam-fbmc,all,1,0,"), 1e-5);
        Assert.Equal(10 * Math.Log10(0.5), Value(File.ReadAllLines(Path.Combine(output, "spectrum.csv")), "4,single-carrier,all,0.5,50000,"), 0.01);
        Assert.Equal(7, Directory.GetFiles(Path.Combine(output, "plots")).Count(file => XDocument.Load(file).Root!.Name.LocalName == "svg"));
        Assert.Contains("14.7 dB", printed.ToString(), StringComparison.Ordinal);

        Assert.Equal(ExitCode.BadInput, await Run());
        Assert.Contains("already holds spectrum.csv", told.ToString(), StringComparison.Ordinal);
    }

    private static double Value(string[] lines, string start) =>
        double.Parse(lines.Single(line => line.StartsWith(start, StringComparison.Ordinal))[start.Length..].Split(',')[0], CultureInfo.InvariantCulture);
}
