using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>A grid on its way into the <see cref="TimeDomainChannel"/>.</summary>
internal sealed class ModulatedGrid : ITransmittedSignal
{
    private readonly IWaveform _waveform;
    private readonly ComplexBuffer _grid;
    private readonly ComplexBuffer _samples;

    public ModulatedGrid(IWaveform waveform, ComplexBuffer grid)
    {
        (_waveform, _grid, _samples) = (waveform, grid, new ComplexBuffer(waveform.Samples));
        Modulate();
    }

    public ComplexSpan Samples => _samples.Span;

    public int Reach => _waveform.Reach;

    /// <summary>Brings the samples up to date after the grid has changed.</summary>
    public void Modulate() => _waveform.Modulate(_grid.Span, _samples.Span);

    public void Delayed(double fraction, ComplexSpan samples) => _waveform.ModulateDelayed(_grid.Span, fraction, samples);
}
