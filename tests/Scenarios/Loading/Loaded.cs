using System.Text;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Loading;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Tests.Loading;

/// <summary>A scenario loaded up to its plan, for tests of what does not depend on the network making sense.</summary>
internal sealed class Loaded
{
    /// <summary>Tests refer to its line numbers.</summary>
    public const string Cell = """
        nodes:
          meters:
            role: sensor
            count: 36
            to: station
            traffic: { model: bernoulli, probability: 0.1 }
          station:
            role: base-station
        phy:
          payload: 188 bit
          code: { type: convolutional, generators: [31, 33] }
          modulation: dqpsk
          spreading: { length: 12, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }
        channel:
          esn0: 20 dB
          fading: { type: rayleigh, taps: 2 }
        run:
          duration: 100 slots

        """;

    private readonly Loader _loader;

    public Loaded(string text, params string[] overrides)
        : this(ScenarioSource.FromText(text, "cell.yaml", overrides))
    {
    }

    public Loaded(ScenarioSource source)
    {
        _loader = new Loader(source);
        Points = [.. _loader.Points().Select(point => point.Spec)];
        _loader.ThrowIfWrong();
    }

    public ScenarioSpec[] Points { get; }

    public ScenarioSpec Spec => Assert.Single(Points);

    public NodeSpec Meters => Spec.Nodes.Values[0];

    public IReadOnlyList<SweepAxis> Axes => _loader.Sweep.Axes;

    public IReadOnlyList<Problem> Warnings => _loader.Warnings;

    public ScenarioSource Source => _loader.Source;

    public string Yaml => ResolvedWriter.Yaml(ResolvedScenario.Of(_loader.Sweep, Points));

    public string Json => ResolvedWriter.Json(ResolvedScenario.Of(_loader.Sweep, Points));

    /// <summary>The cell with <c>data.csv</c> beside it.</summary>
    public static Loaded WithFile(string content, params string[] overrides) => WithFile(Encoding.UTF8.GetBytes(content), overrides);

    public static Loaded WithFile(byte[] content, params string[] overrides)
    {
        var source = ScenarioSource.FromText(Cell, "cell.yaml", overrides);
        return new Loaded(source with { Files = source.Files.Add("data.csv", content) });
    }

    public static string[] Mistakes(Func<Loaded> load) => [.. Assert.Throws<ScenarioException>(load).Problems.Select(problem => problem.ToString())];

    public static string[] Mistakes(string text, params string[] overrides) => Mistakes(() => new Loaded(text, overrides));

    public static string Mistake(string text, params string[] overrides) => Assert.Single(Mistakes(text, overrides));

    /// <summary>The cell with one piece of its text replaced.</summary>
    public static string Edited(string old, string replacement)
    {
        Assert.Contains(old, Cell, StringComparison.Ordinal);
        return Cell.Replace(old, replacement, StringComparison.Ordinal);
    }
}
