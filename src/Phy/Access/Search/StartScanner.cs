using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>A sequence that may have been sent from about this sample on.</summary>
/// <param name="Power">Along the sequence, once the start has been refined.</param>
internal readonly record struct Peak(int Band, int Candidate, int Start, float Score, double Power = 0);

/// <summary>
/// The coarse search. For each hypothesis on a frame's start it sums the covariance of the chips along the band's hops,
/// and scores each sequence by s^H R s - 1. Every chunk of a few rows is scaled to unit power first, so that a strong
/// frame which a hypothesis meets in passing counts for no more than a weak one that it follows throughout.
/// </summary>
internal sealed class StartScanner
{
    /// <summary>The frames' lengths in an observation.</summary>
    public const int Frames = 4;

    // Chunks whose power is within this many standard deviations of the noise are left out, which is most of them.
    private const double Loud = 1.7;

    // More than one, or a frame that does not decode would hide all weaker ones that it overlaps.
    private const int PeaksPerStart = 3;

    private readonly McsmFormat _format;
    private readonly McsmLayout _layout;
    private readonly SearchDesign _design;
    private readonly Recording _recording;
    private readonly int _chunks;
    private readonly int[] _hopEdges;
    private readonly bool[] _visited;
    private readonly int[] _places;
    private readonly float[] _powers;
    private readonly List<ComplexMatrix> _covariances = [];
    private readonly List<int> _met = [];
    private readonly ComplexMatrix _sum = new();
    private readonly ComplexMatrix _snapshot;
    private float[] _scores = [];

    public StartScanner(McsmFormat format, SearchDesign design, Recording recording)
    {
        (_format, _layout, _design, _recording) = (format, format.Design.Layout, design, recording);
        _chunks = Frames * design.FrameRows / design.ChunkRows;
        _hopEdges = [.. Enumerable.Range(0, _layout.Hops + 1).Select(hop => ((hop * design.HopRows) + (design.ChunkRows / 2)) / design.ChunkRows)];
        (_visited, _places) = (new bool[format.Design.Blocks], new int[format.Design.Blocks * _chunks]);
        for (int i = 0; i < format.Design.Bands * _layout.Hops; i++)
        {
            _visited[Block(i / _layout.Hops, i % _layout.Hops)] = true;
        }

        _powers = new float[VectorMath.Padded(format.Design.Modem.Subcarriers)];
        _snapshot = new ComplexMatrix(1, _layout.Length);
    }

    /// <summary>Adds the best few sequences of each hypothesis, where they score enough.</summary>
    /// <param name="decoded">Frames whose remains are not to be found again.</param>
    public void Scan(SpreadingDictionary[] dictionaries, double noiseVariance, List<Peak> decoded, List<Peak> peaks)
    {
        for (int phase = 0; phase < _design.RowSamples; phase += _design.PhaseSamples)
        {
            _recording.Demodulate(phase, Frames);
            MeasureChunks(noiseVariance);
            for (int band = 0; band < dictionaries.Length; band++)
            {
                for (int chunk = 0; chunk + _hopEdges[^1] <= _chunks && dictionaries[band].Count > 0; chunk++)
                {
                    if (SumAlongHops(band, chunk))
                    {
                        AddBest(dictionaries[band], band, phase + (chunk * _design.ChunkRows * _design.RowSamples), decoded, peaks);
                    }
                }
            }
        }
    }

    private int Block(int band, int hop) => ((int)_format.Subcarriers(band)[hop * _layout.HopSymbols] - _format.Design.Margin) / _layout.BandWidth;

    private void MeasureChunks(double noiseVariance)
    {
        int symbols = _design.ChunkRows * _layout.TileDuration, values = symbols * _layout.BandWidth * _design.Antennas, used = 0;
        double least = noiseVariance * (values + (Loud * Math.Sqrt(values)));
        for (int chunk = 0; chunk < _chunks; chunk++)
        {
            SumPowers(chunk * symbols, symbols);
            for (int block = 0; block < _visited.Length; block++)
            {
                int lowest = _format.Design.Margin + (block * _layout.BandWidth);
                double energy = 0;
                foreach (float power in _powers.AsSpan(lowest, _visited[block] ? _layout.BandWidth : 0))
                {
                    energy += power;
                }

                _places[(block * _chunks) + chunk] = energy > least ? used : -1;
                if (energy > least)
                {
                    Covariance(chunk, lowest, (float)(_layout.Length / energy), used++);
                }
            }
        }
    }

    private void SumPowers(int firstSymbol, int symbols)
    {
        int subcarriers = _format.Design.Modem.Subcarriers;
        Array.Clear(_powers);
        foreach (ComplexBuffer grid in _recording.Grids)
        {
            for (int symbol = firstSymbol; symbol < firstSymbol + symbols; symbol++)
            {
                ComplexSpan points = grid.Span.Slice(symbol * subcarriers, subcarriers);
                for (int start = 0; start < subcarriers; start += VectorMath.Lanes)
                {
                    (Vector512.Create(_powers, start) + new ComplexLanes(VectorLanes.Load(points.Re, start), VectorLanes.Load(points.Im, start)).Power()).CopyTo(_powers, start);
                }
            }
        }
    }

    private void Covariance(int chunk, int lowest, float scale, int place)
    {
        if (place == _covariances.Count)
        {
            _covariances.Add(new ComplexMatrix());
        }

        ComplexMatrix covariance = _covariances[place];
        covariance.SetIdentity(_layout.Length, -1);
        ComplexSpan conjugate = _snapshot.Row(0);
        int subcarriers = _format.Design.Modem.Subcarriers, width = _layout.TileWidth, rows = _design.ChunkRows, tiles = rows * _layout.Abreast;
        foreach (ComplexBuffer grid in _recording.Grids)
        {
            Span<float> re = grid.Re, im = grid.Im;
            for (int tile = 0; tile < tiles; tile++)
            {
                (int row, int abreast) = Math.DivRem(tile, _layout.Abreast);
                int corner = (((chunk * rows) + row) * _layout.TileDuration * subcarriers) + lowest + (abreast * width);
                for (int chip = 0; chip < _layout.Length; corner += subcarriers)
                {
                    for (int step = 0; step < width; step++, chip++)
                    {
                        (conjugate.Re[chip], conjugate.Im[chip]) = (re[corner + step], -im[corner + step]);
                    }
                }

                RowKernels.AddOuter(covariance, scale, conjugate, conjugate, conjugate: true);
            }
        }
    }

    /// <summary>Returns false if too little of the way is loud for a frame to lie on it.</summary>
    private bool SumAlongHops(int band, int first)
    {
        _met.Clear();
        for (int hop = 0; hop < _layout.Hops; hop++)
        {
            foreach (int place in _places.AsSpan((Block(band, hop) * _chunks) + first + _hopEdges[hop], _hopEdges[hop + 1] - _hopEdges[hop]))
            {
                if (place >= 0)
                {
                    _met.Add(place);
                }
            }
        }

        // Fewer chips show a frame's power more plainly, so more of its chunks must be loud.
        if (_met.Count <= _hopEdges[^1] * Math.Min(0.3, 1 / Math.Sqrt(_layout.Length)))
        {
            return false;
        }

        _sum.Reset(_layout.Length, _layout.Length);
        foreach (int place in _met)
        {
            _sum.AddScaled(1.0 / _hopEdges[^1], _covariances[place]);
        }

        return true;
    }

    private void AddBest(SpreadingDictionary dictionary, int band, int start, List<Peak> decoded, List<Peak> peaks)
    {
        Span<float> scores = dictionary.QuadraticForms(_sum, ref _scores);
        foreach (Peak frame in decoded)
        {
            if (frame.Band == band && Math.Abs(frame.Start - start) < _design.SameFrameSamples)
            {
                scores[frame.Candidate] = 0;
            }
        }

        for (int count = 0; count < PeaksPerStart; count++)
        {
            int best = 0;
            for (int candidate = 1; candidate < scores.Length; candidate++)
            {
                best = scores[candidate] > scores[best] ? candidate : best;
            }

            if (!(scores[best] > _design.LeastScore))
            {
                return;
            }

            peaks.Add(new Peak(band, best, start, scores[best]));
            scores[best] = 0;
        }
    }
}
