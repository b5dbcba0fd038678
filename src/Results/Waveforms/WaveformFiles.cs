using System.Globalization;
using System.Text;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Results.Output;
using NetSim.Results.Plots;
using NetSim.Results.Store;

namespace NetSim.Results.Waveforms;

/// <summary>The CSV files and plots of a <see cref="WaveformStudy"/>.</summary>
internal static class WaveformFiles
{
    private const string SpectrumFile = "spectrum.csv", AmbiguityFile = "ambiguity.csv", InterferenceFile = "interference.csv";
    private const double LeastDensityShown = -100, GreatestSirShown = 70;

    /// <summary>The folder that was asked for, or else a new one below <paramref name="parent"/>.</summary>
    /// <exception cref="RunFolderException">It holds files of this kind already.</exception>
    public static string ChooseFolder(string? wanted, string parent, string scenarioName)
    {
        string folder = wanted ?? Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => Path.Combine(parent, $"{PlainText.FileName(scenarioName, 60)}-waveform-{number}")).First(path => !Path.Exists(path));
        if (new[] { SpectrumFile, AmbiguityFile, InterferenceFile }.FirstOrDefault(name => Path.Exists(Path.Combine(folder, name))) is { } found)
        {
            throw new RunFolderException($"{folder} already holds {found}, which would be overwritten. Choose another folder, or move it away.");
        }

        RunFolder.Make(folder);
        return folder;
    }

    public static void Write(WaveformStudy study, string folder)
    {
        WriteCsv(study, Path.Combine(folder, SpectrumFile), "frequency_spacings,frequency_hz,density_db", curves =>
            curves.Spectrum.Select(point => new[] { point.Frequency, point.Frequency * curves.Design.Spacing, WaveformCurves.Decibels(point.Density) }));
        WriteCsv(study, Path.Combine(folder, AmbiguityFile), "timing_symbols,frequency_spacings,magnitude", AmbiguityRows);
        WriteCsv(study, Path.Combine(folder, InterferenceFile), "timing_symbols,frequency_spacings,sir_db,share_3x3,share_5x5", curves =>
            curves.ByTiming.Select(point => Row(point.Offset, 0, point.Interference)).Concat(curves.ByFrequency.Skip(1).Select(point => Row(0, point.Offset, point.Interference))));

        string plots = Path.Combine(folder, RunFolder.PlotsFolder);
        RunFolder.Make(plots);
        foreach ((string name, Plot plot) in Plots(study))
        {
            RunFolder.Replace(Path.Combine(plots, $"{name}.svg"), stream => stream.Write(Encoding.UTF8.GetBytes(plot.ToSvg())));
        }
    }

    private static IEnumerable<(string Name, Plot Plot)> Plots(WaveformStudy study)
    {
        var density = new PlotAxis("Power density", "dB") { Minimum = Math.Max(LeastDensityShown, study.Waveforms.Min(each => each.Curves.Spectrum.Min(point => WaveformCurves.Decibels(point.Density)))) };
        var sir = new PlotAxis("Signal-to-interference ratio", "dB") { Maximum = Math.Min(GreatestSirShown, study.Waveforms.Max(each => each.Curves.ByTiming.Max(point => point.Interference.Sir))) };
        yield return ("spectrum", Lines("Spectrum", new PlotAxis("Frequency from the band's centre", "spacings"), density, curves =>
            curves.Spectrum.Select(point => new PlotPoint(point.Frequency, WaveformCurves.Decibels(point.Density)))));
        yield return ("spectrum-edge", Lines("Spectrum at the band's edge", new PlotAxis("Frequency from the last sub-carrier", "spacings"), density, curves =>
            curves.Spectrum.Select(point => new PlotPoint(point.Frequency - ((curves.Design.Subcarriers - 1) / 2.0), WaveformCurves.Decibels(point.Density))).Where(point => point.X is >= -2 and <= 10)));
        yield return ("interference-timing", Lines("Interference against timing offset", new PlotAxis("Timing offset", "symbols"), sir, curves =>
            curves.ByTiming.Select(point => new PlotPoint(point.Offset, point.Interference.Sir))));
        yield return ("interference-frequency", Lines("Interference against frequency offset", new PlotAxis("Frequency offset", "spacings"), sir, curves =>
            curves.ByFrequency.Select(point => new PlotPoint(point.Offset, point.Interference.Sir))));
        foreach (StudiedWaveform each in study.Waveforms)
        {
            string scope = each.Scope == WaveformStudy.Everyone ? "" : $"-{PlainText.FileName(each.Scope, 60)}";
            double distance = (double)each.Curves.Design.SymbolSamples / each.Curves.Design.FftSize;
            yield return ($"ambiguity-{each.Point}{scope}", new AmbiguityPlot($"Ambiguity function: {each.Label}", each.Curves.Ambiguity, distance));
        }

        LinePlot Lines(string title, PlotAxis x, PlotAxis y, Func<WaveformCurves, IEnumerable<PlotPoint>> points) =>
            new(title, x, y, [.. study.Waveforms.Select(each => new PlotSeries(each.Label, [.. points(each.Curves)]))]);
    }

    private static double[] Row(double timing, double frequency, Interference found) => [timing, frequency, found.Sir, found.Within3, found.Within5];

    private static IEnumerable<double[]> AmbiguityRows(WaveformCurves curves) =>
        from row in Enumerable.Range(0, curves.Ambiguity.GetLength(0))
        from column in Enumerable.Range(0, curves.Ambiguity.GetLength(1))
        select new[] { ((double)row / PulseShapes.Steps) - WaveformCurves.Delays, ((double)column / PulseShapes.Steps) - WaveformCurves.Shifts, Math.Round(curves.Ambiguity[row, column], 6) };

    private static void WriteCsv(WaveformStudy study, string path, string columns, Func<WaveformCurves, IEnumerable<double[]>> rows) => RunFolder.Replace(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', ["point", .. study.Axes.Select(PlainText.CsvField), "scope", columns]));
        foreach (StudiedWaveform each in study.Waveforms)
        {
            string start = string.Join(',', [each.Point.ToString(CultureInfo.InvariantCulture), .. each.Values.Append(each.Scope).Select(PlainText.CsvField)]);
            foreach (double[] row in rows(each.Curves))
            {
                writer.WriteLine(string.Join(',', [start, .. row.Select(value => double.IsFinite(value) ? value.ToString("g8", CultureInfo.InvariantCulture) : "")]));
            }
        }
    });
}
