using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links;

/// <summary>
/// Compares each symbol with the one before it on its sub-carrier and adds the results over the antennas. It uses no
/// channel and does not equalize. It finds its one candidate by the energy received; if told who sent, it gives the
/// word to the strongest of them.
/// </summary>
internal sealed class DifferentialReceiver : IPlainReceiver
{
    private readonly PlainFrameDesign _design;
    private readonly ReceiverSettings _settings;
    private readonly int[] _candidates;
    private readonly PacketDecoder _decoder;
    private readonly ComplexBuffer _grid;
    private readonly ComplexMatrix _symbols;
    private readonly float[] _branch;
    private readonly float[] _llrs;
    private readonly double _noiseGain;
    private readonly double _threshold;
    private readonly byte[] _payload;
    private Attempt _attempt;

    public DifferentialReceiver(PlainFrameFormat format, ReceiverSettings settings, int[] candidates)
    {
        (_design, _settings, _candidates) = (format.Design, settings, candidates);
        int[] points = _design.Layout.DataPoints;
        _decoder = format.Codec.CreateDecoder();
        _grid = new ComplexBuffer(_design.GridSize);
        _symbols = new ComplexMatrix(settings.Antennas, points.Length);
        (_branch, _llrs) = (new float[_design.Packet.SentBits], new float[_design.Packet.SentBits]);
        _payload = new byte[_design.PayloadBits];
        _noiseGain = points.Average(point => _design.NoiseColour?[point, point].Real ?? 1);

        // Correlated noise has fewer degrees of freedom than values.
        double correlation = (_design.NoiseColour?.MeanPower() ?? 1) / (_noiseGain * _noiseGain);
        int freedom = Math.Max(1, (int)(points.Length * settings.Antennas / correlation));
        _threshold = PilotSearch.NoiseQuantile(freedom, PilotSearch.FalseAlarmRate) / freedom;
    }

    public ReadOnlySpan<Attempt> Decode(Observation observation, ReadOnlySpan<Burst> known)
    {
        int sender = Demap(observation, known, _llrs);
        if (sender < 0)
        {
            return [];
        }

        _attempt = new Attempt(sender, _payload, _decoder.Decode(_llrs, _payload));
        return new ReadOnlySpan<Attempt>(in _attempt);
    }

    private static int Strongest(RevealedFrame[] frames)
    {
        (int strongest, double most) = (-1, -1);
        foreach (RevealedFrame frame in frames)
        {
            double power = LinkChannel.PowerOf(frame.Channels);
            (strongest, most) = power > most ? (frame.Sender, power) : (strongest, most);
        }

        return strongest;
    }

    /// <returns>The sender, or -1 for none.</returns>
    private int Demap(Observation observation, ReadOnlySpan<Burst> known, Span<float> llrs)
    {
        if (!known.IsEmpty)
        {
            throw new NotSupportedException("A differential receiver knows no channel, so it cannot subtract a frame.");
        }

        double noise = observation.NoiseVariance * _noiseGain, power = Gather(observation);
        int sender = _settings.Estimator is null ? Strongest(observation.Revealed)
            : _settings.AlwaysSent || power > _threshold * noise ? _candidates[0] : -1;

        // The product of two symbols holds noise times noise as well as noise times signal.
        float variance = (float)(noise * (1 + (noise / (2 * Math.Max(power - noise, 0.01 * noise)))));
        Constellation constellation = _design.Packet.Mapping.Constellation;
        llrs.Clear();
        for (int antenna = 0; sender >= 0 && antenna < _settings.Antennas; antenna++)
        {
            (int symbol, int bit) = (0, 0);
            foreach (int length in _design.Layout.Runs)
            {
                int bits = (length - 1) * constellation.BitsPerSymbol;
                DifferentialPsk.Demap(constellation, _symbols.Row(antenna).Slice(symbol, length), variance, _branch.AsSpan(bit, bits));
                (symbol, bit) = (symbol + length, bit + bits);
            }

            for (int i = 0; i < llrs.Length; i++)
            {
                llrs[i] += _branch[i];
            }
        }

        return sender;
    }

    /// <returns>The mean power of the symbols.</returns>
    private double Gather(Observation observation)
    {
        int[] points = _design.Layout.DataPoints;
        double energy = 0;
        for (int antenna = 0; antenna < _settings.Antennas; antenna++)
        {
            ComplexSpan grid = _grid.Span, symbols = _symbols.Row(antenna);
            _design.Demodulate(observation, antenna, grid);
            for (int i = 0; i < points.Length; i++)
            {
                (symbols.Re[i], symbols.Im[i]) = (grid.Re[points[i]], grid.Im[points[i]]);
            }

            energy += RowKernels.Energy(symbols);
        }

        return energy / (points.Length * _settings.Antennas);
    }
}
