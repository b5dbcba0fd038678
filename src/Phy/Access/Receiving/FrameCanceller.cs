using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Takes decoded frames out of Y. Each atom of a frame carries its symbols times a gain for each hop and antenna. All
/// gains are fitted jointly by least squares, one atom at a time (Gauss-Seidel), and shrunk where they hardly stand out
/// of what is left. The phase ramp of an offset and the atoms themselves, which an offset distorts, are fitted as well,
/// and so is a drift of the gain within a hop, as if it were one more atom.
/// </summary>
internal sealed class FrameCanceller(McsmFormat format, ChipSpace space, ComplexMatrix[] antennas)
{
    private const int MostSweeps = 8;

    private readonly McsmLayout _layout = format.Design.Layout;
    private readonly PhaseRamp _ramp = new(format.Design.Layout);
    private readonly List<Frame> _frames = [];
    private readonly ComplexMatrix[] _heard = [.. antennas.Select(_ => new ComplexMatrix(2, format.Design.Layout.Symbols))];
    private readonly ComplexMatrix _rows = new(2, format.Design.Layout.Symbols);
    private readonly ComplexMatrix _atoms = new();
    private readonly ComplexMatrix _change = new(1, space.Chips);
    private readonly ComplexMatrix _distances = Distances(format.Design.Layout);
    private int _count;

    private int Drift => space.Parents.Length;

    /// <summary>Forgets the frames of the last band or slot.</summary>
    public void Start() => _count = 0;

    /// <summary>Names a frame for the next <see cref="Subtract"/>.</summary>
    public void Add(int signature, ReadOnlySpan<byte> word)
    {
        if (_count == _frames.Count)
        {
            _frames.Add(new Frame(Drift + 1));
        }

        Frame frame = _frames[_count++];
        frame.Symbols.Reset(2, _layout.Symbols);
        format.Modulate(signature, word, frame.Symbols.Row(0));
        space.Atoms(format, signature, Drift, _atoms);
        frame.Atoms.Reset(Drift + 1, space.Chips);
        for (int atom = 0; atom < Drift; atom++)
        {
            _atoms.Row(atom).CopyTo(frame.Atoms.Row(atom));
        }

        frame.Waves.Reset((Drift + 1) * antennas.Length, _layout.Symbols);
        Array.Clear(frame.Powers);
        frame.Sweeps = 0;
    }

    /// <summary>Subtracts the new frames, and fits the earlier ones again now that there is less in their way.</summary>
    public void Subtract()
    {
        double left = ResidualVariance();
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (int i = 0; i < _count; i++)
            {
                if (sweep > 0 || _frames[i].Sweeps == 0)
                {
                    Refit(_frames[i], left);
                }
            }

            double before = left;
            left = ResidualVariance();
            if (sweep >= 1 && left > 0.9 * before)
            {
                return;
            }
        }
    }

    private void Refit(Frame frame, double variance)
    {
        FitGains(frame, 0);
        if (frame.Sweeps++ == 0)
        {
            return;
        }

        FitAtom(frame, 0, variance);
        for (int atom = 1; atom < space.Parents.Length; atom++)
        {
            if (frame.Powers[atom] == 0)
            {
                // What is a small part of something within the noise is not worth looking for.
                if (frame.Powers[space.Parents[atom]] < variance)
                {
                    continue;
                }

                space.Orthonormalize(frame.Atoms, atom);
            }

            FitGains(frame, atom);
            if (frame.Sweeps > 2)
            {
                FitAtom(frame, atom, variance);
            }
        }

        if (frame.Powers[Drift] == 0)
        {
            frame.Atoms.Row(0).CopyTo(frame.Atoms.Row(Drift));
        }

        FitGains(frame, Drift);
    }

    private void FitGains(Frame frame, int atom)
    {
        ComplexSpan filter = frame.Atoms.Row(atom);
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            RowKernels.Combine(filter, antennas[antenna], _heard[antenna].Row(0));
            RowKernels.AddScaled(_heard[antenna].Row(0), Complex.One, frame.Waves.Row((atom * antennas.Length) + antenna));
        }

        if (atom == 0)
        {
            frame.Symbols.Row(0).CopyTo(frame.Symbols.Row(1));
            _ramp.Apply(_ramp.Estimate(_heard, 0, frame.Symbols.Row(0)), frame.Symbols.Row(1));
        }

        ComplexSpan carried = Carried(frame.Symbols.Row(1), atom);
        double heard = 0, explained = 0;
        foreach (ComplexMatrix rows in _heard)
        {
            Project(rows.Row(0), carried, rows.Row(1));
            heard += RowKernels.Energy(rows.Row(0));
            explained += RowKernels.Energy(rows.Row(1));
        }

        // By chance alone, each gain explains as much as one of the other symbols leaves over.
        int gains = _layout.Stretches.Length;
        double chance = Math.Max(0, heard - explained) * gains / Math.Max(1, _layout.Symbols - gains);
        double shrink = explained > 1.5 * chance ? 1 - (chance / explained) : 0;
        if (shrink == 0 && frame.Powers[atom] == 0)
        {
            return;
        }

        frame.Powers[atom] = shrink * shrink * explained / (_layout.Symbols * antennas.Length);
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            ComplexSpan wave = frame.Waves.Row((atom * antennas.Length) + antenna), fitted = _heard[antenna].Row(1);
            RowKernels.Scale(fitted, shrink);
            RowKernels.AddScaled(wave, -Complex.One, fitted);
            RowKernels.AddOuter(antennas[antenna], 1, filter, wave, conjugate: true);
            fitted.CopyTo(wave);
        }
    }

    /// <summary>Moves an atom by the correlation of its wave with what is left, if that is more than chance.</summary>
    private void FitAtom(Frame frame, int atom, double variance)
    {
        if (frame.Powers[atom] < variance)
        {
            return;
        }

        ComplexSpan change = _change.Row(0);
        change.Clear();
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            for (int chip = 0; chip < space.Chips; chip++)
            {
                change[chip] += RowKernels.Dot(antennas[antenna].Row(chip), frame.Waves.Row((atom * antennas.Length) + antenna));
            }
        }

        double energy = frame.Powers[atom] * _layout.Symbols * antennas.Length;
        RowKernels.Scale(change, 1 / energy);
        double excess = RowKernels.Energy(change) * energy / (space.Chips * variance);
        if (!(excess > 2))
        {
            return;
        }

        RowKernels.Scale(change, 1 - (1 / excess));
        RowKernels.AddScaled(frame.Atoms.Row(atom), Complex.One, change);
        double norm = Math.Sqrt(RowKernels.Energy(frame.Atoms.Row(atom)));
        RowKernels.Scale(frame.Atoms.Row(atom), 1 / norm);
        frame.Powers[atom] *= norm * norm;
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            ComplexSpan wave = frame.Waves.Row((atom * antennas.Length) + antenna);
            RowKernels.AddOuter(antennas[antenna], -1, change, wave, conjugate: true);
            RowKernels.Scale(wave, norm);
        }
    }

    /// <summary>The symbols times the gain that fits each stretch best.</summary>
    private void Project(ComplexSpan heard, ComplexSpan symbols, ComplexSpan fitted)
    {
        ComplexSpan products = _rows.Row(0);
        RowKernels.Multiply(symbols, heard, products, conjugate: true);
        Span<float> re = products.Re, im = products.Im;
        foreach ((int start, int end) in _layout.Stretches)
        {
            float sumRe = 0, sumIm = 0, energy = 1e-20f;
            for (int i = start; i < end; i++)
            {
                (sumRe, sumIm) = (sumRe + re[i], sumIm + im[i]);
                energy += (symbols.Re[i] * symbols.Re[i]) + (symbols.Im[i] * symbols.Im[i]);
            }

            re[start..end].Fill(sumRe / energy);
            im[start..end].Fill(sumIm / energy);
        }

        RowKernels.Multiply(products, symbols, fitted);
    }

    /// <summary>What an atom's gain multiplies.</summary>
    private ComplexSpan Carried(ComplexSpan symbols, int atom)
    {
        ComplexSpan carried = _rows.Row(1);
        if (atom == Drift)
        {
            RowKernels.Multiply(_distances.Row(0), symbols, carried);
            return carried;
        }

        // Symbols of other hops lie elsewhere in the spectrum, and leave no echo.
        int lag = space.Lags[atom], count = _layout.HopSymbols - Math.Abs(lag);
        carried.Clear();
        for (int start = 0; lag != 0 && start < _layout.Symbols && count > 0; start += _layout.HopSymbols)
        {
            symbols.Slice(start + Math.Max(0, -lag), count).CopyTo(carried.Slice(start + Math.Max(0, lag), count));
        }

        return lag == 0 ? symbols : carried;
    }

    /// <summary>Of each symbol from the middle of its stretch: across the band if tiles lie side by side, otherwise in time.</summary>
    private static ComplexMatrix Distances(McsmLayout layout)
    {
        var distances = new ComplexMatrix(1, layout.Symbols);
        Func<int, int> position = layout.Abreast > 1 ? layout.PlaceOf : layout.RowOf;
        foreach ((int start, int end) in layout.Stretches)
        {
            double middle = Enumerable.Range(start, end - start).Average(position);
            for (int symbol = start; symbol < end; symbol++)
            {
                distances[0, symbol] = position(symbol) - middle;
            }
        }

        return distances;
    }

    private double ResidualVariance()
    {
        double energy = 1e-20;
        foreach (ComplexMatrix chips in antennas)
        {
            for (int chip = 0; chip < chips.Rows; chip++)
            {
                energy += RowKernels.Energy(chips.Row(chip));
            }
        }

        return energy / ((double)antennas.Length * space.Chips * _layout.Symbols);
    }

    private sealed class Frame(int atoms)
    {
        /// <summary>As sent, and with the phase ramp.</summary>
        public ComplexMatrix Symbols { get; } = new();

        /// <summary>As matched filters.</summary>
        public ComplexMatrix Atoms { get; } = new();

        /// <summary>What has been subtracted along each atom at each antenna.</summary>
        public ComplexMatrix Waves { get; } = new();

        /// <summary>The mean power of each atom's waves.</summary>
        public double[] Powers { get; } = new double[atoms];

        public int Sweeps { get; set; }
    }
}
