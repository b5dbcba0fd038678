using System.Numerics;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Access;

/// <summary>What a demodulator makes, with no channel between, of one point sent in the middle of the grid.</summary>
internal sealed class PulseResponse
{
    private readonly IWaveform _modem;
    private readonly ComplexBuffer _grid;

    public PulseResponse(IWaveform modem)
    {
        _modem = modem;
        _grid = new ComplexBuffer(modem.Subcarriers * modem.Symbols);
        _grid.Re[(modem.Symbols / 2 * modem.Subcarriers) + (modem.Subcarriers / 2)] = 1;
        var samples = new ComplexBuffer(modem.Samples);
        modem.Modulate(_grid.Span, samples.Span);
        modem.Demodulate(samples.Span, _grid.Span);
    }

    /// <summary>The output this many sub-carriers above, and symbols after, the point.</summary>
    public Complex this[int subcarriers, int symbols] =>
        Dehopper.Locate(_modem, (_modem.Subcarriers / 2) + subcarriers, (_modem.Symbols / 2) + symbols) is >= 0 and int index ? _grid.Span[index] : Complex.Zero;

    public double EnergyAt(int symbols) => Enumerable.Range(-1, 3).Sum(subcarriers => Math.Pow(this[subcarriers, symbols].Magnitude, 2));
}
