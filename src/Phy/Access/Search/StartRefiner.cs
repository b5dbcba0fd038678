using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// The fine search, for one sequence. A start is as good as the share of each symbol's energy that lies along the
/// sequence, summed over the frame. Where that cannot tell rows apart, as between frames sent back to back without
/// hopping, the row whose soft bits come nearest to a code word decides.
/// </summary>
internal sealed class StartRefiner
{
    private readonly McsmLayout _layout;
    private readonly SearchDesign _design;
    private readonly Recording _recording;
    private readonly ComplexMatrix[] _chips;
    private readonly ActivityProblem _problem;
    private readonly DataDetector _data;
    private readonly ComplexMatrix _filter;
    private readonly ComplexMatrix _outputs;
    private readonly float[] _along;
    private readonly float[] _whole;
    private readonly float[] _energies;
    private readonly double[] _shares;
    private readonly List<int> _target = [0];
    private readonly List<RevealedFrame> _nothing = [];

    public StartRefiner(McsmFormat format, SearchDesign design, Recording recording, SpreadingDictionary dictionary)
    {
        (_layout, _design, _recording) = (format.Design.Layout, design, recording);
        _chips = [.. Enumerable.Range(0, design.Antennas).Select(_ => new ComplexMatrix())];
        _problem = new ActivityProblem(dictionary, _chips);
        _data = new DataDetector(format, _problem, design.Options with { Data = DataDetection.LeastSquares });
        (_filter, _outputs) = (new ComplexMatrix(1, _layout.Length), new ComplexMatrix(1, _layout.Symbols));
        (_along, _whole, _energies) = (new float[_outputs.Stride], new float[_outputs.Stride], new float[_outputs.Stride]);
        _shares = new double[(2 * design.ReachRows) + 1];
    }

    /// <summary>Along the sequence last refined, at its likeliest start.</summary>
    public double Power { get; private set; }

    private double Noise { get; set; }

    /// <summary>The likeliest starts near a peak, by the code and by the energy. Null if the sequence is not there throughout a frame.</summary>
    public (int ByCode, int ByEnergy)? Refine(SpreadingDictionary dictionary, Peak peak, double noiseVariance)
    {
        (_problem.Dictionary, _target[0], Noise) = (dictionary, peak.Candidate, noiseVariance);
        dictionary.CopyMatchedFilter(peak.Candidate, _filter.Row(0));

        // Most peaks are traces of a frame that has been cancelled since the scan.
        _recording.Demodulate(peak.Start);
        Share(peak.Band, 0);
        if (!IsPresent(0.3))
        {
            return null;
        }

        int start = _design.AnySample ? Climb(peak.Band, peak.Start) : peak.Start;
        int first = start - (_design.ReachRows * _design.RowSamples), best = 0;
        _recording.Demodulate(first, 1 + (((2 * _design.ReachRows) + _design.FrameRows - 1) / _design.FrameRows));
        ShareByRow(peak.Band);
        for (int row = 0; row < _shares.Length; row++)
        {
            best = _shares[row] > _shares[best] ? row : best;
        }

        Share(peak.Band, best);
        Power = Sums(0, _layout.Symbols).Along / _layout.Symbols;
        return IsPresent(0.6) ? (first + (NearestToCodeWord(peak.Band, best) * _design.RowSamples), first + (best * _design.RowSamples)) : null;
    }

    /// <summary>
    /// Scales each stretch of Y so that what lies beside the sequence last refined is at the level of the noise, which
    /// gives the hops that other frames hit their due weight. Returns the mean variance that the noise itself then has.
    /// </summary>
    public double Level(ComplexMatrix[] chips)
    {
        Measure(chips);
        ComplexSpan factors = _outputs.Row(0);
        factors.Clear();
        double sum = 0;
        foreach ((int start, int end) in _layout.Stretches)
        {
            (double along, double whole) = Sums(start, end);
            double ratio = Noise / Math.Max(Noise, (whole - along) / ((_layout.Length - 1.0) * (end - start) * chips.Length));
            factors.Re[start..end].Fill((float)Math.Sqrt(ratio));
            sum += ratio * (end - start);
        }

        foreach (ComplexMatrix antenna in chips)
        {
            for (int chip = 0; chip < antenna.Rows; chip++)
            {
                RowKernels.Multiply(factors, antenna.Row(chip), antenna.Row(chip));
            }
        }

        return Noise * sum / _layout.Symbols;
    }

    /// <summary>Halves the scan's step down to a sample, moving to the better side each time. The last output was for the start given.</summary>
    private int Climb(int band, int start)
    {
        double share = Share(band, 0);
        for (int step = _design.PhaseSamples; step > 1;)
        {
            step = (step + 1) / 2;
            for (int side = -1; side <= 1; side += 2)
            {
                _recording.Demodulate(start + (side * step));
                if (Share(band, 0) is double other && other > share)
                {
                    (start, share) = (start + (side * step), other);
                    break;
                }
            }
        }

        return start;
    }

    private int NearestToCodeWord(int band, int best)
    {
        // Moving by a row trades this many symbols, each with about the mean share and a like spread.
        double least = _shares[best] * (1 - (2.5 * Math.Sqrt((_design.Moves ? _layout.Hops : 1) * _layout.Abreast) / _layout.Symbols)), most = double.NegativeInfinity;
        int rivals = 0, nearest = best;
        foreach (double share in _shares)
        {
            rivals += share >= least ? 1 : 0;
        }

        for (int row = 0; row < _shares.Length && rivals > 1; row++)
        {
            if (_shares[row] >= least)
            {
                _recording.Dehop(band, row, _chips);
                _problem.Measure(Noise);
                _data.Decode(_target, _nothing);
                (nearest, most) = _data.Agreement(0) is double agreement && agreement > most ? (row, agreement) : (nearest, most);
            }
        }

        return nearest;
    }

    private void ShareByRow(int band)
    {
        int rows = _design.FrameRows;
        for (int row = 0; row < _shares.Length; row += _design.Moves ? 1 : rows)
        {
            _shares[row] = Share(band, row);
            if (_design.Moves)
            {
                continue;
            }

            // A frame that stays in place loses its first row with each step, and gains one from the next frame's length.
            int steps = Math.Min(rows, _shares.Length - row) - 1;
            for (int step = 0; step < steps; step++)
            {
                _shares[row + step + 1] = -ShareOf(step * _layout.Abreast, (step + 1) * _layout.Abreast);
            }

            Share(band, row + rows);
            for (int step = 0; step < steps; step++)
            {
                _shares[row + step + 1] += _shares[row + step] + ShareOf(step * _layout.Abreast, (step + 1) * _layout.Abreast);
            }
        }
    }

    private double Share(int band, int row)
    {
        _recording.Dehop(band, row, _chips);
        Measure(_chips);
        return ShareOf(0, _layout.Symbols);
    }

    private double ShareOf(int start, int end)
    {
        double sum = 0, floor = Noise * _layout.Length * _chips.Length / 2;
        for (int symbol = start; symbol < end; symbol++)
        {
            sum += _along[symbol] / (_whole[symbol] + floor);
        }

        return sum;
    }

    /// <summary>Whether the sequence stands out in at least this share of the stretches last measured.</summary>
    private bool IsPresent(double share)
    {
        int count = 0;
        foreach ((int start, int end) in _layout.Stretches)
        {
            (double along, double whole) = Sums(start, end);
            count += along * _layout.Length > (1 + _design.LeastScore) * whole ? 1 : 0;
        }

        return count >= share * _layout.Stretches.Length;
    }

    /// <summary>Each symbol's energy along the sequence and in all, over the antennas.</summary>
    private void Measure(ComplexMatrix[] antennas)
    {
        Array.Clear(_along);
        Array.Clear(_whole);
        ComplexSpan outputs = _outputs.Row(0);
        foreach (ComplexMatrix chips in antennas)
        {
            RowKernels.Combine(_filter.Row(0), chips, outputs);
            MatrixProducts.ColumnEnergies(chips, _energies);
            for (int symbol = 0; symbol < _layout.Symbols; symbol++)
            {
                _along[symbol] += (outputs.Re[symbol] * outputs.Re[symbol]) + (outputs.Im[symbol] * outputs.Im[symbol]);
                _whole[symbol] += _energies[symbol];
            }
        }
    }

    private (double Along, double Whole) Sums(int start, int end)
    {
        (double along, double whole) = (0, 0);
        for (int symbol = start; symbol < end; symbol++)
        {
            (along, whole) = (along + _along[symbol], whole + _whole[symbol]);
        }

        return (along, whole);
    }
}
