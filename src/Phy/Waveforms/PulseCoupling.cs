using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// Works out one effective matrix from the <see cref="CrossAmbiguity"/> A of the envelopes. With r the receiving piece's
/// start, o and o' the origins of the sent and the received symbol and d = k - k', a pair of pieces adds
/// exp(j 2 pi (k (o' - o) + d (r - o')) / N) sum over paths of gain exp(j 2 pi (shift r - k delay / N)) A[d, path]
/// to the coefficient from sub-carrier k to k'. Pairs that lie alike share their A, so the work is linear in the frame.
/// Each thread has one, which keeps its storage from matrix to matrix.
/// </summary>
internal sealed class PulseCoupling
{
    private const int Lanes = VectorMath.Lanes;

    [ThreadStatic]
    private static PulseCoupling? _ofThread;

    private readonly CoupledRows _rows = new();
    private readonly List<int> _tapEnds = [];
    private readonly List<CrossAmbiguity> _ambiguities = [];
    private readonly Dictionary<Placing, CrossAmbiguity> _known = [];

    // exp(-j 2 pi k delay / N) for each tap, with the sub-carriers padded to pairs of vectors.
    private ComplexBuffer _slopes = new(0);
    private ComplexBuffer _gains = new(0);
    private ComplexBuffer _terms = new(0);
    private ComplexBuffer _factors = new(0);
    private Complex[] _roots = [];
    private ChannelPath[] _paths = [];
    private Negligible _negligible;
    private int _size;
    private int _used;

    public static PulseCoupling OfThread => _ofThread ??= new();

    private int SlopeStride => (_used + (2 * Lanes) - 1) & -(2 * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(WaveformDesign design, PulseTrain sent, PulseTrain received, LinkChannel channel, double floor, ISparseTarget target)
    {
        Prepare(design, channel, floor);
        _rows.Start(design, sent.Symbols);
        long earliest = long.MaxValue, latest = long.MinValue;
        foreach (ChannelPath path in channel.Paths)
        {
            (earliest, latest) = (Math.Min(earliest, (long)Math.Floor(path.Delay)), Math.Max(latest, (long)Math.Ceiling(path.Delay)));
        }

        for (int symbol = 0; symbol < received.Symbols; symbol++)
        {
            (int origin, PulsePiece[] windows) = received[symbol];
            foreach (PulsePiece window in windows)
            {
                FillGains(channel, window.Start);
                foreach ((int sentSymbol, PulsePiece piece) in sent.Starting(window.Start - latest - sent.Longest + 1, window.End - earliest))
                {
                    AddPair(sentSymbol, sent[sentSymbol].Origin, piece, origin, window);
                }
            }

            _rows.Flush(symbol, windows[0].Weights, _negligible, target);
        }
    }

    private void Prepare(WaveformDesign design, LinkChannel channel, double floor)
    {
        if (_size != design.FftSize)
        {
            _roots = _roots.Length < design.FftSize ? new Complex[design.FftSize] : _roots;
            for (int index = 0; index < design.FftSize; index++)
            {
                _roots[index] = Fft.Root(index, design.FftSize);
            }
        }

        (_size, _used, _paths, _negligible) = (design.FftSize, design.Subcarriers, channel.Paths, new Negligible(floor, channel));
        _known.Clear();
        _tapEnds.Clear();
        for (int first = 0; first < _paths.Length; first = _tapEnds[^1])
        {
            _tapEnds.Add(channel.EndOfTap(first));
        }

        ComplexSpan slopes = GrowingSpace.Of(ref _slopes, _tapEnds.Count * SlopeStride);
        for (int tap = 0; tap < _tapEnds.Count; tap++)
        {
            Phasors.Fill(-_paths[_tapEnds[tap] - 1].Delay / _size, 0, slopes.Slice(tap * SlopeStride, SlopeStride));
        }

        GrowingSpace.Of(ref _gains, VectorMath.Padded(_paths.Length)).Clear();
        GrowingSpace.Of(ref _terms, VectorMath.Padded(_paths.Length));
        GrowingSpace.Of(ref _factors, VectorMath.Padded(_used)).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillGains(LinkChannel channel, int time)
    {
        ComplexSpan gains = _gains.Span;
        Complex rotation = default;
        for (int path = 0; path < _paths.Length; path++)
        {
            if (path == 0 || _paths[path].Shift != _paths[path - 1].Shift)
            {
                rotation = Phasors.Of(_paths[path].Shift * time);
            }

            gains[path] = channel.GainAt(path, time) * rotation;
        }
    }

    private CrossAmbiguity Ambiguity(Placing placing)
    {
        if (!_known.TryGetValue(placing, out CrossAmbiguity? ambiguity))
        {
            if (_ambiguities.Count == _known.Count)
            {
                _ambiguities.Add(new CrossAmbiguity());
            }

            // The margin is for pulses of several pieces, and for weights and symbol gains above 1.
            ambiguity = _ambiguities[_known.Count];
            ambiguity.Compute(placing.Sent, placing.Receiving, placing.Lag, _paths, _size, _negligible.Power / 16);
            _known.Add(placing, ambiguity);
        }

        return ambiguity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPair(int sentSymbol, int sentOrigin, PulsePiece piece, int origin, PulsePiece window)
    {
        CrossAmbiguity ambiguity = Ambiguity(new Placing(piece.Envelope, window.Envelope, window.Start - piece.Start));
        ReadOnlySpan<int> distances = ambiguity.Distances;
        if (distances.IsEmpty)
        {
            return;
        }

        int size = _size, used = _used, lead = PolyphaseModem.Modulo(window.Start - origin, size), step = PolyphaseModem.Modulo(origin - sentOrigin, size);
        ComplexSpan factors = _factors.Span;
        for (int k = 0, index = 0; k < used; k++, index += index + step >= size ? step - size : step)
        {
            factors[k] = piece.Weights is null ? _roots[index] : _roots[index] * piece.Weights.Span[k];
        }

        ComplexSpan gains = _gains.Span, terms = _terms.Span, slopes = _slopes.Span, values = ambiguity.Values, vectors = _rows.Reserve(distances.Length);
        for (int i = 0, paths = _paths.Length; i < distances.Length; i++)
        {
            if (distances[i] >= used && size - distances[i] >= used)
            {
                continue;
            }

            for (int path = 0; path < paths; path += Lanes)
            {
                (ComplexLanes.Load(gains, path) * ComplexLanes.Load(values, (i * paths) + path)).Store(terms, path);
            }

            if (_tapEnds.Count < paths)
            {
                MergeTaps(terms);
            }

            AddOverTaps(terms, slopes, factors, _roots[(int)((long)distances[i] * lead % size)], vectors, _rows.StartOf(sentSymbol, distances[i], vectors));
        }
    }

    /// <summary>Turns the terms of the paths into those of the taps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTaps(in ComplexSpan terms)
    {
        for (int tap = 0, path = 0; tap < _tapEnds.Count; tap++)
        {
            float re = 0, im = 0;
            for (; path < _tapEnds[tap]; path++)
            {
                (re, im) = (re + terms.Re[path], im + terms.Im[path]);
            }

            (terms.Re[tap], terms.Im[tap]) = (re, im);
        }
    }

    /// <summary>vectors[start + k] += common factors[k] times the sum over the taps of term exp(-j 2 pi k delay / N).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOverTaps(in ComplexSpan terms, in ComplexSpan slopes, in ComplexSpan factors, in Complex common, in ComplexSpan vectors, int start)
    {
        ReadOnlySpan<float> termRe = terms.Re[.._tapEnds.Count], termIm = terms.Im[..termRe.Length];
        float commonRe = (float)common.Real, commonIm = (float)common.Imaginary;
        nuint stride = (nuint)SlopeStride;

        // Two vectors of sub-carriers at a time make eight independent sums, which keep the multipliers busy.
        for (int k = 0; k < _used; k += 2 * Lanes)
        {
            ref float cos = ref slopes.Re[k], sin = ref slopes.Im[k];
            PartialProducts low = default, high = default;
            nuint at = 0;
            for (int tap = 0; tap < termRe.Length; tap++, at += stride)
            {
                Vector512<float> re = Vector512.Create(termRe[tap]), im = Vector512.Create(termIm[tap]);
                low.Add(re, im, Vector512.LoadUnsafe(ref cos, at), Vector512.LoadUnsafe(ref sin, at));
                high.Add(re, im, Vector512.LoadUnsafe(ref cos, at + Lanes), Vector512.LoadUnsafe(ref sin, at + Lanes));
            }

            ComplexLanes.Load(vectors, start + k).AddProduct(low.Times(commonRe, commonIm), ComplexLanes.Load(factors, k)).Store(vectors, start + k);
            if (k + Lanes < _used)
            {
                ComplexLanes.Load(vectors, start + k + Lanes).AddProduct(high.Times(commonRe, commonIm), ComplexLanes.Load(factors, k + Lanes)).Store(vectors, start + k + Lanes);
            }
        }
    }

    private readonly record struct Placing(Envelope Sent, Envelope Receiving, int Lag);

    /// <summary>A sum of complex products, with its four real parts apart.</summary>
    private struct PartialProducts
    {
        private Vector512<float> _reRe, _imIm, _reIm, _imRe;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<float> re, Vector512<float> im, Vector512<float> cos, Vector512<float> sin)
        {
            _reRe = VectorMath.Fma(re, cos, _reRe);
            _imIm = VectorMath.Fma(im, sin, _imIm);
            _reIm = VectorMath.Fma(re, sin, _reIm);
            _imRe = VectorMath.Fma(im, cos, _imRe);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly ComplexLanes Times(float re, float im)
        {
            Vector512<float> sumRe = _reRe - _imIm, sumIm = _reIm + _imRe;
            return new((sumRe * re) - (sumIm * im), (sumRe * im) + (sumIm * re));
        }
    }
}
