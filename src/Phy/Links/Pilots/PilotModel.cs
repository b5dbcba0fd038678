using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links.Pilots;

/// <summary>
/// The observed pilots as a linear function of a few unknowns: y = the sum over modes of c a, where a is the response
/// of the sender's pilots to one delay mode, times one envelope along time, turned by the frequency offset.
/// Threads share it.
/// </summary>
internal sealed class PilotModel
{
    /// <summary>
    /// Responses are tabulated at offsets this far apart, in sub-carrier spacings. The rest of an offset is taken as a
    /// turn from symbol to symbol, which is off by less than -40 dB.
    /// </summary>
    private const double OffsetStep = 0.01;

    private readonly IWaveform _waveform;
    private readonly FrameLayout _layout;
    private readonly ChannelStatistics _statistics;
    private readonly ChannelModes _delays;
    private readonly ChannelModes _dopplers;
    private readonly ComplexMatrix _envelopes = new();
    private readonly (int Delay, int Time)[] _modes;
    private readonly uint[] _rowSymbols;
    private readonly double _firstSymbolTime;
    private readonly ConcurrentDictionary<int, Lazy<PilotResponse>> _responses = new();
    private readonly ConcurrentDictionary<int, ComplexMatrix> _subspaces = new();

    public PilotModel(IWaveform waveform, FrameLayout layout, ChannelStatistics statistics, GridMatrix? noiseColour)
    {
        (_waveform, _layout, _statistics) = (waveform, layout, statistics);
        _delays = ChannelModes.AlongDelay(waveform, statistics);
        _firstSymbolTime = statistics.VariesInTime ? FirstSymbolTime(waveform) : 0;
        Rows = ObservedPoints();
        _rowSymbols = new uint[VectorMath.Padded(Rows.Length)];
        Rows.Select(point => (uint)(point / waveform.Subcarriers)).ToArray().CopyTo(_rowSymbols, 0);
        Times = [.. Rows.Select(point => (double)(point / waveform.Subcarriers) * waveform.SymbolSamples)];
        NoiseGains = [.. Rows.Select(point => (float)(noiseColour?[point, point].Real ?? 1))];

        // Beside Doppler shifts an offset is found only roughly, and the envelopes take up what is left of it.
        double slack = statistics is { Doppler: > 0, FrequencyOffset: > 0 } ? Math.Min(statistics.FrequencyOffset, 0.25 / waveform.Samples) : 0;
        _dopplers = ChannelModes.AlongDoppler(statistics.RedrawnPerSymbol ? 0 : statistics.Doppler + slack, waveform.Symbols, waveform.SymbolSamples, _firstSymbolTime);
        double[] timeEnergies = TabulateEnvelopes();
        double least = 1e-5 * _delays.Energies[0] * timeEnergies[0];
        _modes = [.. Enumerable.Range(0, _delays.Count).SelectMany(delay => timeEnergies.Select((_, time) => (Delay: delay, Time: time)))
            .Where(mode => Energy(mode) >= least).OrderByDescending(Energy)];
        Energies = [.. _modes.Select(Energy)];
        SearchedModes = Math.Clamp(Energies.Count(energy => energy >= 0.02 * Energies[0]), 1, Math.Max(1, layout.Pilots / 2));
        NoiseExcess = noiseColour is null ? 1 : MeanInSubspace(noiseColour) / NoiseGains.Average();

        // A Doppler shift s also shrinks a point's own coefficient by (pi s T)^2 / 6, which an envelope leaves out.
        Mismatch = 1e-4 + (waveform.Subcarriers == 1 ? 0 : Math.Pow(Math.PI * statistics.Doppler * waveform.CoreSamples, 4) / 180);

        double Energy((int Delay, int Time) mode) => _delays.Energies[mode.Delay] * timeEnergies[mode.Time];
    }

    /// <summary>The grid points that are observed: the pilots' own, and those to which delays carry much of them.</summary>
    public int[] Rows { get; }

    /// <summary>Of each observed point, in samples after the first symbol.</summary>
    public double[] Times { get; }

    /// <summary>The variance in each observed point of white noise of variance 1.</summary>
    public float[] NoiseGains { get; }

    /// <summary>How much more of coloured noise than of white falls into a sender's <see cref="Subspace"/>.</summary>
    public double NoiseExcess { get; }

    /// <summary>The share of a sender's power that the model's approximations may leave unexplained.</summary>
    public double Mismatch { get; }

    /// <summary>Of each mode's response to sent points of unit energy; falling.</summary>
    public double[] Energies { get; }

    /// <summary>The rows of a <see cref="Subspace"/>.</summary>
    public int SearchedModes { get; }

    public int Pilots => _layout.Pilots;

    public int Points => _layout.Points;

    /// <summary>The mean energy of a sent point, pilots and empty ones included.</summary>
    public double PointEnergy => (double)_layout.SentSymbols / _layout.Points;

    public ChannelStatistics Statistics => _statistics;

    /// <summary>In samples.</summary>
    public double FrameLength => (double)_waveform.Symbols * _waveform.SymbolSamples;

    /// <summary>The tabulated response nearest to a frequency offset. On a single carrier an offset is nothing but a turn.</summary>
    public PilotResponse Response(double offset) => _responses.GetOrAdd(
        _waveform.Subcarriers == 1 ? 0 : (int)Math.Round(offset * _waveform.CoreSamples / OffsetStep),
        static (step, model) => new Lazy<PilotResponse>(() => model.Tabulate(step * OffsetStep / model._waveform.CoreSamples, model.Rows)),
        this).Value;

    /// <summary>The responses a of the first modes, one in each row.</summary>
    /// <param name="grid">Scratch space of the grid's size.</param>
    public void Responses(int sender, double offset, int modes, ComplexSpan grid, ComplexMatrix responses, ComplexMatrix scratch)
    {
        PilotResponse response = Response(offset);
        foreach (int point in _layout.PilotPoints)
        {
            grid.Im[point] = 0;
        }

        _layout.PlacePilots(sender, grid);
        scratch.Reset(_delays.Count, Rows.Length);
        for (int delay = 0; delay < _delays.Count; delay++)
        {
            response.Apply(delay, grid, scratch.Row(delay));
            if (offset != response.Offset)
            {
                Turn(scratch.Row(delay), offset - response.Offset, scratch.Row(delay));
            }
        }

        responses.Reshape(modes, Rows.Length);
        for (int mode = 0; mode < modes; mode++)
        {
            RowKernels.Multiply(scratch.Row(_modes[mode].Delay), _envelopes.Row(_modes[mode].Time), responses.Row(mode));
        }
    }

    /// <summary>Orthonormal rows that span the strong modes' responses to a sender's pilots, without an offset.</summary>
    public ComplexMatrix Subspace(int sender) => _subspaces.GetOrAdd(sender, static (sender, model) => model.Orthonormalize(sender), this);

    /// <summary>Multiplies the observed points by exp(j 2 pi shift t), t being the time of each.</summary>
    public void Turn(ComplexSpan values, double shift, ComplexSpan turned)
    {
        Vector512<uint> first = Vector512.Create(Turns(shift * _firstSymbolTime)), step = Vector512.Create(Turns(shift * _waveform.SymbolSamples));
        for (int start = 0; start < values.Length; start += VectorMath.Lanes)
        {
            (ComplexLanes.Load(values, start) * ComplexLanes.Phasor(first + (step * Vector512.Create(_rowSymbols, start)))).Store(turned, start);
        }
    }

    /// <summary>The paths that the coefficients of the first modes stand for.</summary>
    /// <param name="earlier">An earlier result, which is overwritten and returned; null for a new one.</param>
    public LinkChannel Channel(ComplexSpan coefficients, double offset, LinkChannel? earlier)
    {
        int delays = _delays.Nodes.Length, gains = _envelopes.Rows * delays;
        LinkChannel channel = earlier ?? (_statistics.RedrawnPerSymbol
            ? new LinkChannel(new ChannelPath[_dopplers.Nodes.Length * delays], new Complex[gains], _waveform.SymbolSamples)
            : new LinkChannel(new ChannelPath[_dopplers.Nodes.Length * delays]));
        Complex[] byTime = channel.SymbolGains ?? ArrayPool<Complex>.Shared.Rent(gains);
        Array.Clear(byTime, 0, gains);
        for (int mode = 0; mode < coefficients.Length; mode++)
        {
            for (int node = 0; node < delays; node++)
            {
                byTime[(_modes[mode].Time * delays) + node] += coefficients[mode] * _delays.Gains[_modes[mode].Delay][node];
            }
        }

        ChannelPath[] paths = channel.Paths;
        for (int path = 0; path < paths.Length; path++)
        {
            (int node, int shift) = Math.DivRem(path, _dopplers.Nodes.Length);
            Complex gain = 0;
            for (int time = 0; time < _dopplers.Count; time++)
            {
                gain += byTime[(time * delays) + node] * _dopplers.Gains[time][shift];
            }

            paths[path] = new ChannelPath(_statistics.RedrawnPerSymbol ? 1 : gain, _delays.Nodes[node], offset + _dopplers.Nodes[shift]);
        }

        if (channel.SymbolGains is null)
        {
            ArrayPool<Complex>.Shared.Return(byTime);
        }

        return channel;
    }

    private static uint Turns(double cycles) => (uint)(long)((cycles - Math.Floor(cycles)) * 4294967296.0);

    /// <summary>The centre of the first symbol's pulse, read from the phase that a small shift gives a symbol mid-frame.</summary>
    private static double FirstSymbolTime(IWaveform waveform)
    {
        int symbol = waveform.Symbols / 2, point = (symbol * waveform.Subcarriers) + (waveform.Subcarriers / 2);
        double shift = 0.05 / waveform.Samples;
        return ((Own(shift) / Own(0)).Phase / (2 * Math.PI * shift)) - (symbol * waveform.SymbolSamples);

        Complex Own(double by) => GridMatrix.From(waveform.EffectiveMatrix(new LinkChannel([new ChannelPath(1, 0, by)]), 1e-2))[point, point];
    }

    private PilotResponse Tabulate(double offset, int[] rows) => new(_waveform, _layout, _delays, offset, _statistics.Doppler, rows);

    private int[] ObservedPoints()
    {
        float[] sent = new float[VectorMath.Padded(Points)], received = new float[sent.Length];
        Array.ForEach(_layout.PilotPoints, point => sent[point] = 1);
        var matrix = new GridMatrix(Points);
        foreach (Complex[] gains in _delays.Gains)
        {
            matrix.Load(_waveform.EffectiveMatrix(new LinkChannel([.. _delays.Nodes.Select((delay, node) => new ChannelPath(gains[node], delay, 0))]), 1e-4));
            matrix.AddPower(sent, received);
        }

        double least = 0.2 * _delays.Energies.Sum();
        return [.. Enumerable.Range(0, Points).Where(point => sent[point] > 0 || received[point] >= least)];
    }

    /// <returns>The mean power of each envelope.</returns>
    private double[] TabulateEnvelopes()
    {
        _envelopes.Reset(_statistics.RedrawnPerSymbol ? _waveform.Symbols : _dopplers.Count, Rows.Length);
        for (int row = 0; row < Rows.Length; row++)
        {
            if (_statistics.RedrawnPerSymbol)
            {
                _envelopes[(int)_rowSymbols[row], row] = 1;
                continue;
            }

            for (int node = 0; node < _dopplers.Nodes.Length; node++)
            {
                var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * _dopplers.Nodes[node] * (_firstSymbolTime + Times[row]));
                for (int time = 0; time < _dopplers.Count; time++)
                {
                    _envelopes[time, row] += _dopplers.Gains[time][node] * turn;
                }
            }
        }

        return _statistics.RedrawnPerSymbol ? [.. Enumerable.Repeat(1.0 / _waveform.Symbols, _waveform.Symbols)] : _dopplers.Energies;
    }

    private ComplexMatrix Orthonormalize(int sender)
    {
        ComplexMatrix basis = new(), gram = new();
        Responses(sender, 0, SearchedModes, new ComplexBuffer(Points).Span, basis, gram);
        MatrixProducts.Gram(basis, gram);
        var cholesky = new Cholesky();
        cholesky.Factor(gram);
        cholesky.Whiten(basis);
        return basis;
    }

    private double MeanInSubspace(GridMatrix covariance)
    {
        ComplexMatrix basis = Subspace(0), onGrid = new(2, Points);
        double sum = 0;
        for (int mode = 0; mode < basis.Rows; mode++)
        {
            for (int row = 0; row < Rows.Length; row++)
            {
                onGrid[0, Rows[row]] = basis[mode, row];
            }

            onGrid.Row(1).Clear();
            covariance.MultiplyAdd(onGrid.Row(0), 1, onGrid.Row(1));
            sum += RowKernels.Dot(onGrid.Row(0), onGrid.Row(1)).Real;
        }

        return sum / basis.Rows;
    }
}
