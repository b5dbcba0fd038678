using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Waveforms;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Phy.Waveforms.Pulses;
using NetSim.Validation.Tests.Waveforms;
using static System.FormattableString;

namespace NetSim.ValidationReport;

internal sealed class WaveformsTopic : Topic
{
    private const int Draws = 100_000;

    public override string Name => "waveforms";

    public override string Title => "Waveforms and channels";

    protected override async Task WriteAsync()
    {
        WriteInterference();
        WriteOverlapSave();
        WriteFading();
        Heading("Uncoded links");
        Paragraph("QPSK through the actors with a known channel and one tap for each point; 40 replications of 250 frames of 640 bits. Keys that are not shown have their defaults."
            + " The row with `doppler` is expected to lie up to 1.6 % low, since its tap is a sum of 32 sinusoids.");
        List<string[]> rows = [];
        foreach (ClosedFormLink link in ClosedFormLink.All)
        {
            string measured = Measured((await RunAsync(link.Simulation(slots: 250, replications: 40))).Find("bit_error_rate"));
            rows.Add([$"`{link.Waveform}`", $"`{link.Fading}`", $"`{link.Offsets}`", Number(link.EsN0), Number(link.BitErrorRate), measured]);
        }

        Table(["Waveform", "Fading", "Offsets", "Es/N0, dB", "Closed form", "NetSim's bit error rate"], rows);
    }

    private static string Level(double decibels) => decibels > 120 ? "∞" : Invariant($"{decibels:F2}");

    private static string Show(Complex value) => Invariant($"{value.Real:F6} {value.Imaginary:+0.000000;-0.000000}j");

    private static LinkChannel Draw(FadingModel fading, int draw, double seconds = 0) =>
        fading.Draw(RandomKey.ForReplication(1, draw), 0, new FrameTiming(0, seconds, 1, 1), new LinkOffsets(1));

    private static Complex Gain(LinkChannel channel) => channel.Paths.Aggregate(Complex.Zero, (sum, path) => sum + path.Gain);

    private void WriteInterference()
    {
        Heading("Effective coefficients");
        Paragraph("Into the point (3, 2) behind one path that is off by 0.125 symbols and 0.1 spacings. The references here and in the next table come from an independent script "
            + "for the continuous-time waveforms: QAM/FBMC with a Gaussian (rho = 1), OQAM/FBMC with PHYDYAS (overlap 4), and CP-OFDM with 64 sub-carriers and a prefix of 16 samples.");
        string[] sources = ["(3, 2)", "(4, 2)", "(3, 1)", "(2, 3)"];
        Table(["Waveform", "From", "Reference", "NetSim"], WaveformReference.SingleCoefficients.SelectMany(each =>
            WaveformReference.Coefficients(each.Design, each.Origin).Select((value, index) => new[] { each.Design.Name, sources[index], Show(each.Values[index]), Show(value) })));

        Heading("Interference against offset");
        Paragraph("The signal-to-interference ratio in dB, and the per cent of the power that comes from the nearest 3 by 3 points. Each cell has the reference, then NetSim's value.");
        IWaveform[] waveforms = [WaveformReference.CpOfdm.Create(21), WaveformReference.Phydyas.Create(21), WaveformReference.Gaussian.Create(21)];
        Table(["Timing, symbols", "Frequency, spacings", "CP-OFDM", "3 by 3", "OQAM/FBMC", "3 by 3", "QAM/FBMC", "3 by 3"], WaveformReference.Table.Select(row => (string[])
        [
            Number(row.Timing),
            Number(row.Frequency),
            .. waveforms.Select(waveform => Interference.At(waveform, row.Timing, row.Frequency)).Zip([row.CpOfdm, row.Phydyas, row.Gaussian]).SelectMany(pair =>
                new[] { $"{Level(pair.Second.Sir)}; {Level(pair.First.Sir)}", Invariant($"{pair.Second.Within3:F2}; {100 * pair.First.Within3:F2}") }),
        ]));
    }

    private void WriteOverlapSave()
    {
        Heading("NPR1 and the overlap-save receiver");
        Paragraph("The signal-to-interference ratio in dB on 300 of 512 sub-carriers, with a delay that the receiver knows. The references come from an independent script with random data; NetSim sums the coefficients. "
            + "For the last two rows the defining sums in double precision give 65.59 and 74.94 dB, as NetSim does, and not the references' values.");
        Table(["Window factor", "Truncation", "Delay, samples", "Reference", "NetSim"], WaveformReference.OverlapSave.Append((WindowFactor: 2, Truncation: 10, Delay: 0, Sir: 66.2)).Append((WindowFactor: 1, Truncation: 255, Delay: 0, Sir: 76.8)).Select(each => new[]
        {
            Number(each.WindowFactor), Number(each.Truncation), Number(each.Delay), each.Delay == 251 ? "44.9 to 45.8" : Invariant($"{each.Sir:F1}"),
            Level(WaveformReference.OverlapSaveSir(new Npr1(), each.WindowFactor, each.Truncation, each.Delay)),
        }));
    }

    private void WriteFading()
    {
        Heading("Fading");
        Paragraph($"Means over {Number(Draws)} links, whose standard deviation is at most 0.003. The delay spread is in units of `delay_spread`; the table of TDL-D in 3GPP TR 38.901 itself has 0.994.");
        Table(["Profile", "Power, 1 stated", "RMS delay spread, 1 stated"], new[] { TdlProfile.A, TdlProfile.B, TdlProfile.C, TdlProfile.D, TdlProfile.E }.Select((profile, index) =>
        {
            var fading = new TappedDelayLine(profile.Taps(1), Redraw.Frame);
            double power = 0, first = 0, second = 0;
            foreach (ChannelPath path in Enumerable.Range(0, Draws).SelectMany(draw => Draw(fading, draw).Paths))
            {
                double share = path.Gain.Magnitude * path.Gain.Magnitude / Draws;
                (power, first, second) = (power + share, first + (share * path.Delay), second + (share * path.Delay * path.Delay));
            }

            return new[] { $"TDL-{(char)('A' + index)}", Invariant($"{power:F3}"), Invariant($"{Math.Sqrt((second / power) - Math.Pow(first / power, 2)):F3}") };
        }));

        var jakes = new TappedDelayLine([new Tap(0, 1)], Redraw.Never, doppler: 1e-3, sampleRate: 1e3);
        Table(["Time between frames, times the Doppler spread", "J0", "NetSim's autocorrelation"], ((double[])[0, 0.1, 0.25, 0.5, 1, 5]).Select(lag => new[]
        {
            Number(lag), Invariant($"{MathNet.Numerics.SpecialFunctions.BesselJ(0, Math.Tau * lag):F3}"),
            Invariant($"{Enumerable.Range(0, Draws).Average(draw => (Gain(Draw(jakes, draw, lag)) * Complex.Conjugate(Gain(Draw(jakes, draw)))).Real):F3}"),
        }));
    }
}
