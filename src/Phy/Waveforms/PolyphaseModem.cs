using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// The modem of every multicarrier waveform. The transmitter repeats each symbol's inverse FFT under its envelopes and
/// adds them up; the receiver folds the samples under its own envelopes and takes the FFT.
/// On a real-valued grid, point (k, l) is turned by j^(k + l) as well.
/// </summary>
internal sealed class PolyphaseModem(WaveformDesign design, int length, PulseTrain transmitter, PulseTrain receiver) : IWaveform
{
    private readonly Fft _fft = Fft.OfSize(design.FftSize);

    public int Subcarriers => design.Subcarriers;

    public int Symbols => transmitter.Symbols;

    public bool IsRealValued => design.IsRealValued;

    public int CoreSamples => design.FftSize;

    public int SymbolSamples => design.SymbolSamples;

    public int Samples => length;

    public int Reach => 1;

    public double Energy { get; } = EnergyOf(transmitter, design);

    /// <summary>Whether this is OFDM with a cyclic prefix, if only of no samples.</summary>
    public bool IsCyclic { get; init; }

    public PulseTrain Transmitter => transmitter;

    public PulseTrain Receiver => receiver;

    /// <summary>The modem that makes a waveform's pulses; null for a single carrier.</summary>
    public static PolyphaseModem? Behind(IWaveform waveform) => (waveform as OverlapSaveModem)?.Plain ?? waveform as PolyphaseModem;

    public void Modulate(ComplexSpan grid, ComplexSpan samples) => Synthesize(grid, 0, 0, samples.Slice(0, length));

    public void ModulateDelayed(ComplexSpan grid, double fraction, ComplexSpan samples) => Synthesize(grid, fraction, Reach, samples.Slice(0, length + (2 * Reach)));

    public void Demodulate(ComplexSpan samples, ComplexSpan grid)
    {
        int size = CoreSamples;
        using var scratch = new ComplexScratch(size);
        ComplexSpan folded = scratch.Span;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            (int origin, PulsePiece[] pieces) = receiver[symbol];
            folded.Clear();
            foreach (PulsePiece piece in pieces)
            {
                piece.Envelope.Fold(0, samples.Slice(piece.Start, piece.Envelope.Length), Modulo(piece.Start - origin, size), folded);
            }

            _fft.Forward(folded);
            ComplexSpan points = grid.Slice(symbol * Subcarriers, Subcarriers);
            folded.Slice(0, Subcarriers).CopyTo(points);

            // With its parts exchanged, a product takes the other factor's conjugate.
            var exchanged = new ComplexSpan(points.Im, points.Re);
            if (pieces[0].Weights is { } weights)
            {
                Elementwise.Multiply(exchanged, weights.Span, exchanged);
            }

            if (IsRealValued)
            {
                Stagger(exchanged, symbol);
            }
        }
    }

    public void AddEffectiveMatrix(LinkChannel channel, double floor, ISparseTarget target)
    {
        if (channel.SymbolGains is not null && !(design.HasSeparateSymbols && channel.SymbolSamples % SymbolSamples == 0))
        {
            throw new ArgumentException($"The gains of this channel change within a symbol of {design.Name}.", nameof(channel));
        }

        PulseCoupling.OfThread.Add(design, transmitter, receiver, channel, floor, target);
    }

    public SparseMatrix? NoiseCovariance(double floor)
    {
        if (IsCyclic)
        {
            return null;
        }

        var matrix = new SparseMatrixBuilder(Subcarriers * Symbols);
        PulseCoupling.OfThread.Add(design, receiver, receiver, LinkChannel.Ideal, floor, matrix);
        return matrix.Build();
    }

    public bool IsDiagonal(double leastDelay, double greatestDelay, bool wholeSampleDelays) =>
        IsCyclic && leastDelay > -1e-9 && greatestDelay < design.PrefixSamples + 1e-9;

    internal static int Modulo(long value, int period) => (int)(value % period) is var rest && rest < 0 ? rest + period : rest;

    /// <summary>Multiplies point k by j^(k + symbol); with the parts exchanged, by its conjugate.</summary>
    internal static void Stagger(ComplexSpan points, int symbol)
    {
        for (int k = 0; k < points.Length; k++)
        {
            float re = points.Re[k], im = points.Im[k];
            (points.Re[k], points.Im[k]) = ((k + symbol) & 3) switch { 0 => (re, im), 1 => (-im, re), 2 => (-re, -im), _ => (im, -re) };
        }
    }

    private static double EnergyOf(PulseTrain train, WaveformDesign design)
    {
        double energy = 0;
        for (int symbol = 0; symbol < train.Symbols; symbol++)
        {
            foreach (PulsePiece piece in train[symbol].Pieces)
            {
                double weight = piece.Weights is { } weights ? Enumerable.Range(0, weights.Length).Sum(k => Math.Pow(weights.Span[k].Magnitude, 2)) : design.Subcarriers;
                energy += weight * piece.Envelope.Energy / design.FftSize;
            }
        }

        return energy;
    }

    /// <summary>target[n] += envelope[n] period[(phase + n) mod size], where the period runs on for a vector past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPulse(ComplexSpan envelope, bool isReal, ComplexSpan period, int phase, ComplexSpan target)
    {
        int size = period.Length - VectorMath.Lanes, step = size > VectorMath.Lanes ? VectorMath.Lanes : VectorMath.Lanes % size, n = 0;
        ref float weightRe = ref envelope.Re[..target.Length][0], weightIm = ref envelope.Im[0], sumRe = ref target.Re[0], sumIm = ref target.Im[0];
        for (; n <= target.Length - VectorMath.Lanes; n += VectorMath.Lanes, phase += phase + step >= size ? step - size : step)
        {
            ComplexLanes carriers = ComplexLanes.Load(period, phase), sum = new(Vector512.LoadUnsafe(ref sumRe, (nuint)n), Vector512.LoadUnsafe(ref sumIm, (nuint)n));
            Vector512<float> weight = Vector512.LoadUnsafe(ref weightRe, (nuint)n);
            sum = isReal
                ? new(VectorMath.Fma(weight, carriers.Re, sum.Re), VectorMath.Fma(weight, carriers.Im, sum.Im))
                : sum.AddProduct(new(weight, Vector512.LoadUnsafe(ref weightIm, (nuint)n)), carriers);
            sum.Re.StoreUnsafe(ref sumRe, (nuint)n);
            sum.Im.StoreUnsafe(ref sumIm, (nuint)n);
        }

        for (; n < target.Length; n++, phase++)
        {
            float re = float.FusedMultiplyAdd(envelope.Re[n], period.Re[phase], target.Re[n]), im = float.FusedMultiplyAdd(envelope.Re[n], period.Im[phase], target.Im[n]);
            target.Re[n] = float.FusedMultiplyAdd(-envelope.Im[n], period.Im[phase], re);
            target.Im[n] = float.FusedMultiplyAdd(envelope.Im[n], period.Re[phase], im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Synthesize(ComplexSpan grid, double fraction, int lead, ComplexSpan output)
    {
        int size = CoreSamples, used = Subcarriers, extended = size + VectorMath.Lanes;
        using var scratch = new ComplexScratch(extended + used + transmitter.Longest + 1);
        ComplexSpan period = scratch.Span.Slice(0, extended), slope = scratch.Span.Slice(extended, used), space = scratch.Span.Slice(extended + used, transmitter.Longest + 1);
        if (fraction != 0)
        {
            Phasors.Fill(-fraction / size, 0, slope);
        }

        output.Clear();
        Envelope? held = null;
        scoped ComplexSpan envelope = default;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            (int origin, PulsePiece[] pieces) = transmitter[symbol];
            for (int i = 0; i < pieces.Length; i++)
            {
                PulsePiece piece = pieces[i];
                if (i == 0 || piece.Weights != pieces[i - 1].Weights)
                {
                    FillPeriod(grid.Slice(symbol * used, used), symbol, piece.Weights, fraction == 0 ? default : slope, period);
                }

                if (piece.Envelope != held)
                {
                    held = piece.Envelope;
                    envelope = held.Delayed(fraction, space);
                }

                AddPulse(envelope, held.IsReal, period, Modulo(piece.Start - origin, size), output.Slice(lead + piece.Start, held.Length + (fraction == 0 ? 0 : 1)));
            }
        }
    }

    /// <param name="slope">What a fractional delay does to each carrier; empty for none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPeriod(ComplexSpan points, int symbol, ComplexBuffer? weights, ComplexSpan slope, ComplexSpan period)
    {
        ComplexSpan bins = period.Slice(0, points.Length);
        points.CopyTo(bins);
        period.Slice(bins.Length, period.Length - bins.Length).Clear();
        if (IsRealValued)
        {
            Stagger(bins, symbol);
        }

        if (weights is not null)
        {
            Elementwise.Multiply(bins, weights.Span, bins);
        }

        if (slope.Length > 0)
        {
            Elementwise.Multiply(bins, slope, bins);
        }

        int size = _fft.Size;
        _fft.Inverse(period.Slice(0, size));
        if (size >= VectorMath.Lanes)
        {
            ComplexLanes.Load(period, 0).Store(period, size);
            return;
        }

        for (int n = 0; n < VectorMath.Lanes; n++)
        {
            (period.Re[size + n], period.Im[size + n]) = (period.Re[n], period.Im[n]);
        }
    }
}
