using NetSim.Results.Output;
using NetSim.Scenarios;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Results.Waveforms;

/// <param name="Point">The first sweep point that has it.</param>
/// <param name="Scope"><c>all</c>, or the node group whose own waveform it is.</param>
/// <param name="Values">That point's value on each of the study's axes.</param>
internal sealed record StudiedWaveform(int Point, string Scope, string[] Values, string Label, WaveformCurves Curves);

/// <summary>The different waveforms of a scenario.</summary>
/// <param name="Axes">The swept keys that bear on them.</param>
internal sealed record WaveformStudy(string[] Axes, StudiedWaveform[] Waveforms)
{
    public const string Everyone = "all";

    public static WaveformStudy Of(Scenario scenario, CancellationToken cancellation)
    {
        int[] axes = [.. Enumerable.Range(0, scenario.Axes.Count).Where(axis => BearsOnWaveform(scenario.Axes[axis].Key))];
        var found = scenario.Points.SelectMany(point => Specs(point).Select(each => (Point: point, each.Scope, each.Spec))).DistinctBy(each => each.Spec);
        return new WaveformStudy([.. axes.Select(axis => scenario.Axes[axis].Key)], [.. found.Select(each =>
        {
            var curves = WaveformCurves.Of(each.Spec, cancellation);
            IEnumerable<string> swept = axes.Select(axis => Describe(scenario.Axes[axis], each.Point.Values[axis]));
            string label = (each.Scope == Everyone ? "" : $"{each.Scope}: ") + string.Join(", ", swept.DefaultIfEmpty(curves.Design.Name));
            return new StudiedWaveform(each.Point.Index, each.Scope, [.. axes.Select(axis => each.Point.Values[axis].Text)], label, curves);
        })]);
    }

    public TextTable Summary() => new(
        [new("point", true), new("waveform"), new("out of band", true), new("SIR", true), new("0.1 symbol late", true), new("0.1 early", true), new("0.1 spacing off", true)],
        [.. Waveforms.Select(each => (IReadOnlyList<string>)
        [
            Readable.Count(each.Point),
            each.Label,
            Level(each.Curves.OutOfBand),
            Sir(each.Curves.ByTiming, 0),
            Sir(each.Curves.ByTiming, 0.1),
            Sir(each.Curves.ByTiming, -0.1),
            Sir(each.Curves.ByFrequency, 0.1),
        ])]);

    private static string Sir((double Offset, Phy.Waveforms.Analysis.Interference Interference)[] curve, double offset) =>
        Level(curve.MinBy(point => Math.Abs(point.Offset - offset)).Interference.Sir);

    private static string Level(double decibels) => FormattableString.Invariant(
        $"{(decibels >= WaveformCurves.Range ? "> " : decibels <= -WaveformCurves.Range ? "< " : "")}{decibels:F1} dB");

    private static bool BearsOnWaveform(string key) => key.Split('.') is ["phy"] or ["phy", "waveform", ..] or ["nodes", _, "phy"] or ["nodes", _, "phy", "waveform", ..];

    private static string Describe(SweepAxis axis, SweepValue value) =>
        value.Number is null ? value.Text : $"{axis.Key[(axis.Key.LastIndexOf('.') + 1)..]} {value.Text} {axis.Unit}".TrimEnd();

    private static IEnumerable<(string Scope, WaveformSpec Spec)> Specs(ScenarioPoint point) =>
        point.Spec.Nodes.Where(group => group.Value.Phy is not null).Select(group => (group.Name, group.Value.Phy!.Waveform)).Prepend((Everyone, point.Spec.Phy.Waveform));
}
