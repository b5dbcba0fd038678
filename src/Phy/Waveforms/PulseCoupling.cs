using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// Works out one effective matrix from the <see cref="CrossAmbiguity"/> A of the envelopes. With r the receiving piece's
/// start, o and o' the origins of the sent and the received symbol and d = k - k', a pair of pieces adds
/// exp(j 2 pi (k (o' - o) + d (r - o')) / N) sum over paths of gain exp(j 2 pi (shift r - k delay / N)) A[d, path]
/// to the coefficient from sub-carrier k to k'. Pairs that lie alike share their A, so the work is linear in the frame.
/// </summary>
internal sealed class PulseCoupling
{
    private readonly WaveformDesign _design;
    private readonly PulseTrain _sent;
    private readonly PulseTrain _received;
    private readonly LinkChannel _channel;
    private readonly double _negligible;
    private readonly int _width;
    private readonly int[] _tapEnds;
    private readonly ComplexBuffer _slopes;
    private readonly ComplexBuffer _gains;
    private readonly ComplexBuffer _terms;
    private readonly ComplexBuffer _sum;
    private readonly ComplexBuffer _factors;
    private readonly Complex[] _roots;
    private readonly Dictionary<(Envelope Sent, Envelope Receiving, int Lag), CrossAmbiguity> _ambiguities = [];

    // The received symbol in hand: a vector over the sent sub-carriers for each sent symbol and distance.
    private readonly Dictionary<(int Symbol, int Distance), int> _slots = [];
    private readonly List<(int Symbol, int Offset, int Start)> _diagonals = [];
    private ComplexBuffer _vectors;

    public PulseCoupling(WaveformDesign design, PulseTrain sent, PulseTrain received, LinkChannel channel, double floor)
    {
        (_design, _sent, _received, _channel, _negligible) = (design, sent, received, channel, floor * channel.Power);
        _width = VectorMath.Padded(design.Subcarriers);
        List<int> ends = [];
        for (int first = 0; first < channel.Paths.Length; first = ends[^1])
        {
            ends.Add(channel.EndOfTap(first));
        }

        _tapEnds = [.. ends];
        _slopes = new ComplexBuffer(_tapEnds.Length * _width);
        for (int tap = 0; tap < _tapEnds.Length; tap++)
        {
            Phasors.Fill(-channel.Paths[_tapEnds[tap] - 1].Delay / design.FftSize, 0, _slopes.Span.Slice(tap * _width, _width));
        }

        (_gains, _terms) = (new ComplexBuffer(channel.Paths.Length), new ComplexBuffer(channel.Paths.Length));
        (_sum, _factors, _vectors) = (new ComplexBuffer(_width), new ComplexBuffer(_width), new ComplexBuffer(16 * _width));
        _roots = [.. Enumerable.Range(0, design.FftSize).Select(index => Fft.Root(index, design.FftSize))];
    }

    public SparseMatrix Matrix()
    {
        var matrix = new SparseMatrixBuilder(_received.Symbols * _design.Subcarriers, _sent.Symbols * _design.Subcarriers);
        long earliest = (long)Math.Floor(_channel.Paths.Min(path => path.Delay)), latest = (long)Math.Ceiling(_channel.Paths.Max(path => path.Delay));
        for (int symbol = 0; symbol < _received.Symbols; symbol++)
        {
            _slots.Clear();
            _diagonals.Clear();
            foreach (PulsePiece window in _received[symbol].Pieces)
            {
                ComplexSpan gains = _gains.Span;
                for (int path = 0; path < gains.Length; path++)
                {
                    gains[path] = _channel.GainAt(path, window.Start) * Phasors.Of(_channel.Paths[path].Shift * window.Start);
                }

                foreach ((int sentSymbol, PulsePiece piece) in _sent.Starting(window.Start - latest - _sent.Longest + 1, window.End - earliest))
                {
                    AddPair(sentSymbol, piece, symbol, window);
                }
            }

            AddRows(symbol, matrix);
        }

        return matrix.Build();
    }

    private void AddPair(int sentSymbol, PulsePiece piece, int symbol, PulsePiece window)
    {
        int size = _design.FftSize, used = _design.Subcarriers, paths = _gains.Length, lag = window.Start - piece.Start;
        if (!_ambiguities.TryGetValue((piece.Envelope, window.Envelope, lag), out CrossAmbiguity? ambiguity))
        {
            // The margin is for pulses of several pieces, and for weights and symbol gains above 1.
            ambiguity = CrossAmbiguity.Of(piece.Envelope, window.Envelope, lag, _channel.Paths, size, _negligible / 16);
            _ambiguities.Add((piece.Envelope, window.Envelope, lag), ambiguity);
        }

        if (ambiguity.Distances.Length == 0)
        {
            return;
        }

        int origin = _received[symbol].Origin, lead = PolyphaseModem.Modulo(window.Start - origin, size);
        int step = PolyphaseModem.Modulo(origin - _sent[sentSymbol].Origin, size);
        ComplexSpan factors = _factors.Span;
        for (int k = 0, index = 0; k < used; k++, index += index + step >= size ? step - size : step)
        {
            factors[k] = piece.Weights is null ? _roots[index] : _roots[index] * piece.Weights.Span[k];
        }

        for (int i = 0; i < ambiguity.Distances.Length; i++)
        {
            int distance = ambiguity.Distances[i];
            if (distance < used || size - distance < used)
            {
                Elementwise.Multiply(_gains.Span, ambiguity.Values.Span.Slice(i * paths, paths), _terms.Span);
                SumOverTaps(_roots[(int)((long)distance * lead % size)]);
                Elementwise.AddProduct(_sum.Span, factors, Vector(sentSymbol, distance));
            }
        }
    }

    /// <summary>sum[k] = factor times the sum over the paths of term exp(-j 2 pi k delay / N).</summary>
    private void SumOverTaps(Complex factor)
    {
        ComplexSpan terms = _terms.Span, slopes = _slopes.Span, sum = _sum.Span;
        for (int tap = 0, path = 0; _tapEnds.Length < terms.Length && tap < _tapEnds.Length; tap++)
        {
            float re = 0, im = 0;
            for (; path < _tapEnds[tap]; path++)
            {
                (re, im) = (re + terms.Re[path], im + terms.Im[path]);
            }

            (terms.Re[tap], terms.Im[tap]) = (re, im);
        }

        for (int k = 0; k < _width; k += VectorMath.Lanes)
        {
            Vector512<float> reRe = default, imIm = default, reIm = default, imRe = default;
            for (int tap = 0, at = k; tap < _tapEnds.Length; tap++, at += _width)
            {
                Vector512<float> cos = Vector512.Create<float>(slopes.Re.Slice(at, VectorMath.Lanes)), sin = Vector512.Create<float>(slopes.Im.Slice(at, VectorMath.Lanes));
                Vector512<float> re = Vector512.Create(terms.Re[tap]), im = Vector512.Create(terms.Im[tap]);
                (reRe, imIm) = (VectorMath.Fma(re, cos, reRe), VectorMath.Fma(im, sin, imIm));
                (reIm, imRe) = (VectorMath.Fma(re, sin, reIm), VectorMath.Fma(im, cos, imRe));
            }

            Vector512<float> sumRe = reRe - imIm, sumIm = reIm + imRe;
            ((sumRe * (float)factor.Real) - (sumIm * (float)factor.Imaginary)).CopyTo(sum.Re[k..]);
            ((sumRe * (float)factor.Imaginary) + (sumIm * (float)factor.Real)).CopyTo(sum.Im[k..]);
        }
    }

    private ComplexSpan Vector(int sentSymbol, int distance)
    {
        if (_slots.TryGetValue((sentSymbol, distance), out int start))
        {
            return _vectors.Span.Slice(start, _width);
        }

        start = _slots.Count * _width;
        if (start == _vectors.Length)
        {
            var larger = new ComplexBuffer(2 * start);
            _vectors.Span.CopyTo(larger.Span);
            _vectors = larger;
        }

        _slots.Add((sentSymbol, distance), start);

        // Sampling makes neighbours of the band's two ends, so one distance stands for two diagonals.
        _diagonals.Add((sentSymbol, distance, start));
        _diagonals.Add((sentSymbol, distance - _design.FftSize, start));
        ComplexSpan vector = _vectors.Span.Slice(start, _width);
        vector.Clear();
        return vector;
    }

    private void AddRows(int symbol, SparseMatrixBuilder matrix)
    {
        _diagonals.Sort();
        ComplexSpan vectors = _vectors.Span;
        ComplexBuffer? weights = _received[symbol].Pieces[0].Weights;
        int used = _design.Subcarriers, quarterTurns = _design.IsRealValued ? 3 : 0;
        for (int row = 0; row < used; row++)
        {
            float cos = weights?.Re[row] ?? 1, sin = weights?.Im[row] ?? 0;
            foreach ((int sentSymbol, int offset, int start) in _diagonals)
            {
                int k = row + offset;
                if ((uint)k >= (uint)used)
                {
                    continue;
                }

                float re = (cos * vectors.Re[start + k]) + (sin * vectors.Im[start + k]), im = (cos * vectors.Im[start + k]) - (sin * vectors.Re[start + k]);
                if ((re * re) + (im * im) > _negligible)
                {
                    (re, im) = ((offset + sentSymbol - symbol) & quarterTurns) switch { 0 => (re, im), 1 => (-im, re), 2 => (-re, -im), _ => (im, -re) };
                    matrix.Add((sentSymbol * used) + k, re, im);
                }
            }

            matrix.EndRow();
        }
    }
}
