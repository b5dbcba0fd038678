using System.Text;
using CsCheck;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Tests.Loading;
using NetSim.Scenarios.Tests.Units;
using NetSim.Scenarios.Traffic;
using NetSim.Scenarios.Units;

namespace NetSim.Scenarios.Tests.Input;

/// <summary>Damaged input must be read or refused with a remedy. Any other exception fails the test.</summary>
public class FuzzTests
{
    private const string Everything = """
        nodes:
          meters: &meters
            role: sensor
            count: 2
            traffic: [{ model: periodic, period: 1 s, jitter: 2 ms }, { model: alarm, origin: [1 m, 2 m], speed: 3 km/h }]
            position: { type: cell, spacing: 1 km, around: station }
            phy: { code: { generators: [5, 7] } }
          others: { <<: *meters, position: [[0, 0], [1 m, 0]] }
          station: { role: base-station, position: [0, 0] }
        phy: { code: convolutional, payload: 8 byte }
        channel: { fading: { type: custom, taps: [{ delay: 1 us }] } }
        sweep:
          channel.esn0: { from: 1 dB, to: 2 dB, step: 1 dB }
          nodes.meters.traffic.0.period: { from: 1 s, to: 2 min, points: 2, spacing: log }
          channel.fading.type, seed: [[none, 1], [custom, 2]]
        run: { duration: 10 slots, until: { precision: 10 % } }
        """;

    private static readonly string[] Pieces =
    [
        "", " ", "\n", "\r", "\t", ":", ": ", ",", ";", ".", "-", "- ", "[", "]", "{", "}", "\"", "'", "#", "&a ", "*a", "*meters", "<<", "!", "|", ">", "?", "%", "\\",
        "---\n", "0", "1", "9", "e", "e308", "e-320", "99999999999", "none", "null", "type", "slots", " ms", "T", "Z", "/", "µ", "\0", "\uFEFF", "\uD83D",
    ];

    [Fact]
    public void Quantities()
    {
        foreach (Dimension dimension in QuantityTests.Dimensions)
        {
            Fuzz(500, $"-1 234.5e-3 {dimension.Units[0].Symbol}", text => Assert.True(double.IsFinite(dimension.Parse(text).Value)));
        }

        Fuzz(1000, "30 000", text => Assert.Equal(Numbers.Parse(text), Numbers.ParseWhole(text)));
    }

    [Fact]
    public void Scenarios() => FuzzScenarios(800);

    [Fact]
    public void Tables() => FuzzTables(1500);

    [Fact(Explicit = true)]
    public void Scenarios_and_tables_at_length()
    {
        FuzzScenarios(40_000);
        FuzzTables(60_000);
    }

    private static void FuzzScenarios(int cases)
    {
        Assert.Equal(8, new Loaded(Everything).Points.Length);
        Fuzz(cases, Everything, text => Assert.Equal(new Loaded(text).Points, new Loaded(new Loaded(text).Yaml).Points));
        Fuzz(cases, Loaded.Cell, text => Assert.NotEmpty(Scenario.Load(ScenarioSource.FromText(text)).ToJson()));
        Fuzz(cases, "phy.code.generators.1=[5, { a: 7 }]", text => Assert.NotEmpty(new Loaded(Everything, text).Yaml));
    }

    private static void FuzzTables(int cases)
    {
        Fuzz(cases, "Title\ntime_ms;device\n1.234,5;\"a\"\n2;b\n", text => Assert.True(TraceReader.Read(FileOf(text), new TraceFormat()).Rows > 0));
        Fuzz(cases, "time,device\n2024-01-31T10:00:00.5+01:00,a\n20240131T100000Z,b\n", text => Assert.True(TraceReader.Read(FileOf(text), new TraceFormat()).Rows > 0));
        Fuzz(cases, "x_km,y\n1.5,-2 m\n3e2,4\n", text => Assert.All(CoordinateReader.Read(FileOf(text), null, null, null), each => Assert.True(double.IsFinite(each.X + each.Y))));
    }

    private static InputFile FileOf(string text) => new("data.csv", Encoding.UTF8.GetBytes(text));

    /// <summary>Replaces up to three short stretches of a sound text with pieces that mean something to a parser.</summary>
    private static void Fuzz(int cases, string sound, Action<string> read) =>
        Gen.Select(Gen.Int[0, sound.Length], Gen.Int[0, 4], Gen.Int[0, Pieces.Length - 1]).Array[1, 3]
            .Select(edits => edits.Aggregate(sound, (text, edit) =>
            {
                int at = Math.Min(edit.Item1, text.Length);
                return text.Remove(at, Math.Min(edit.Item2, text.Length - at)).Insert(at, Pieces[edit.Item3]);
            }))
            .Seeded()
            .Sample(
                text =>
                {
                    try
                    {
                        read(text);
                    }
                    catch (InputException mistake)
                    {
                        Assert.NotEmpty(mistake.Remedy);
                    }
                    catch (ScenarioException mistakes)
                    {
                        Assert.NotEmpty(mistakes.Problems);
                        Assert.All(mistakes.Problems, problem => Assert.True(problem.Remedy.Length > 0 && problem.Place.File.Length > 0, problem.ToString()));
                    }
                },
                iter: cases,
                threads: 1);
}
