using System.Numerics;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Turns a revealed channel into what a receiver with perfect knowledge uses: for each symbol, the gain that the
/// sender's matched filter sees, which is the channel's mean over the tile. It sends a probe through that channel.
/// </summary>
internal sealed class KnownChannels(McsmFormat format, ChipSpace space)
{
    private static readonly LinkChannel Ideal = new([new ChannelPath(Complex.One, 0, 0)]);

    private readonly McsmDesign _design = format.Design;
    private readonly Dehopper _dehopper = new(format, space);
    private readonly ComplexMatrix _filter = new();
    private readonly ComplexMatrix _chips = new();
    private readonly ComplexMatrix _ideal = new(1, format.Design.Layout.Symbols);
    private readonly ComplexBuffer _ones = new(format.Design.Layout.Symbols);

    public void Gains(RevealedFrame frame, SymbolBeliefs gains, int row)
    {
        _ones.Re.Fill(1);
        var probe = new Burst(frame.Signature, _ones);
        double norm = space.Atoms(format, frame.Signature, 1, _filter);
        for (int antenna = 0; antenna < gains.Means.Length; antenna++)
        {
            Hear(probe, frame.Channels[antenna], gains.Means[antenna].Row(row));
        }

        gains.Variances(row).Clear();
        if (space.Whitener is null)
        {
            return;
        }

        // The probe's own echoes add to what is heard, by a factor that the ideal channel shows.
        Hear(probe, Ideal, _ideal.Row(0));
        foreach (ComplexMatrix antenna in gains.Means)
        {
            for (int symbol = 0; symbol < _ones.Length; symbol++)
            {
                antenna[row, symbol] *= norm / _ideal[0, symbol];
            }
        }
    }

    private void Hear(Burst probe, LinkChannel channel, ComplexSpan gains)
    {
        if (Array.TrueForAll(channel.Paths, path => path.Shift == 0 && _design.GridIsExact(path.Delay, path.Delay, double.IsInteger(path.Delay))))
        {
            using var band = new ComplexScratch(_design.GridSize / _design.Bands);
            band.Span.Clear();
            format.AddToBand(probe, channel, band.Span);
            _dehopper.FromRendering(band.Span, _chips);
        }
        else
        {
            using ComplexScratch sent = new(_design.Samples), received = new(_design.Samples), grid = new(_design.Modem.Subcarriers * _design.Modem.Symbols);
            format.Synthesize(probe, sent.Span);
            received.Span.Clear();
            TimeDomainChannel.Add(new BurstSignal(format, probe, sent.Span), channel, 0, received.Span);
            _design.Modem.Demodulate(received.Span, grid.Span);
            _dehopper.FromWaveformGrid(grid.Span, format.BandOf(probe.Signature), _chips);
        }

        RowKernels.Combine(_filter.Row(0), _chips, gains);
    }
}
