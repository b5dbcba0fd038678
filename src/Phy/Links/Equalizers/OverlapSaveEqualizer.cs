using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>The overlap-save receiver's own equalizer, which works on the samples before the filter bank. For one sender.</summary>
/// <param name="start">Where the frame nominally starts among the samples.</param>
internal sealed class OverlapSaveEqualizer(OverlapSaveModem modem, int start) : ILinearEqualizer
{
    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        // The modem reckons with real values of variance 1. Here they have half that, which is as if the noise were
        // twice as strong, and leaves half the error variance v that it reports: g = 1 / (2 v / 2).
        Span<float> matched = messages.Matched[0].Re[..model.Points], gains = messages.Gain[0].AsSpan(0, model.Points);
        modem.Equalize(model.Samples, start, targets[0].Paths, 2 * (model.NoiseVariance + model.ModelError), matched, gains);
        messages.Matched[0].Im.Clear();
        for (int point = 0; point < gains.Length; point++)
        {
            gains[point] = 1 / Math.Max(gains[point], 1e-6f);
            matched[point] *= gains[point];
        }
    }
}
