using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// What a receiver looks at for each spread symbol, and how a sender appears there. Under an orthogonal waveform that
/// is the tile and the sender's sequence s. Otherwise it is the tile with neighbours on all sides, whitened, and Mw s.
/// A sender also leaves traces along companions of its sequence: a slope and a bend across the chips where its channel
/// is not flat, and echoes of its other symbols where pulses overlap. Sequence and companions are its atoms. Immutable.
/// </summary>
internal sealed class ChipSpace
{
    // Directions in which the demodulator passes less noise than this share of the most are dropped rather than whitened.
    private const double WeakestDirection = 0.03;
    private const double WeakestEcho = 2e-3;

    private readonly List<Atom> _atoms = [];

    /// <param name="neighbours">Sub-carriers on each side of the tile; of no account under an orthogonal waveform.</param>
    /// <param name="symbols">Likewise, multicarrier symbols before and after it; null for one where pulses overlap.</param>
    public ChipSpace(McsmDesign design, int neighbours = 0, int? symbols = null)
    {
        McsmLayout layout = design.Layout;
        (Chips, Width, Duration) = (layout.Length, layout.TileWidth, layout.TileDuration);
        Func<int, ComplexMatrix?> map = _ => null;
        int reach = 0;
        if (!design.Modem.IsDiagonal(0, 0, true))
        {
            var response = new PulseResponse(design.Modem);
            (SideSubcarriers, SideSymbols) = (neighbours, symbols ?? (response.EnergyAt(1) > WeakestEcho ? 1 : 0));
            (Width, Duration, reach) = (Width + (2 * SideSubcarriers), 1 + (2 * SideSymbols), SideSymbols + 1);
            Whitener = Whiten(Window(response, Width * Duration, column => (column % Width, column / Width)));
            Chips = Whitener.Rows;
            map = lag => Adjoint(Whitener, Window(response, layout.Length, chip => (chip + SideSubcarriers, SideSymbols - lag)));
        }

        AddOwnAtoms(layout, map(0));
        foreach (int lag in Enumerable.Range(-reach, (2 * reach) + 1).Where(lag => lag != 0))
        {
            if (map(lag) is { } echo && Energy(echo) > WeakestEcho * layout.Length)
            {
                _atoms.Add(_atoms[0] with { Lag = lag, Map = echo, Parent = 0 });
            }
        }

        Parents = [.. _atoms.Select(atom => atom.Parent)];
        Lags = [.. _atoms.Select(atom => atom.Lag)];
        Echoes = Lags.Count(lag => lag != 0);
    }

    /// <summary>The rows of the observation.</summary>
    public int Chips { get; }

    /// <summary>The sub-carriers of the window, which like the tile is read sub-carrier first.</summary>
    public int Width { get; }

    public int Duration { get; }

    public int SideSubcarriers { get; }

    public int SideSymbols { get; }

    /// <summary>From the window to the observation; null where they are the same.</summary>
    public ComplexMatrix? Whitener { get; }

    /// <summary>For each atom, the one that it stems from. Atom 0 is the sequence itself.</summary>
    public int[] Parents { get; }

    /// <summary>For each atom, by how many symbols earlier the symbol that it carries was sent.</summary>
    public int[] Lags { get; }

    public int Echoes { get; }

    /// <summary>Takes out of an atom what it shares with those before it that carry the same symbol, and scales it to unit norm.</summary>
    public void Orthonormalize(ComplexMatrix atoms, int atom)
    {
        ComplexSpan row = atoms.Row(atom);
        float before = RowKernels.Energy(row);
        for (int other = 0; other < atom; other++)
        {
            if (Lags[other] == Lags[atom])
            {
                RowKernels.AddScaled(row, -RowKernels.Dot(atoms.Row(other), row), atoms.Row(other));
            }
        }

        float energy = RowKernels.Energy(row);
        RowKernels.Scale(row, energy > 1e-6f * before ? 1 / Math.Sqrt(energy) : 0);
    }

    /// <summary>A signature's first <paramref name="count"/> atoms, each as the row s^H, which is its matched filter.</summary>
    /// <returns>The norm of Mw s, before it was scaled to 1.</returns>
    public double Atoms(McsmFormat format, int signature, int count, ComplexMatrix atoms)
    {
        int padded = _atoms[0].Profile.Stride;
        var sequence = new ComplexSpan(stackalloc float[padded], stackalloc float[padded]);
        var shaped = new ComplexSpan(stackalloc float[padded], stackalloc float[padded]);
        format.Sequence(signature, sequence);
        atoms.Reshape(count, Chips);
        double norm = 0;
        for (int i = 0; i < count; i++)
        {
            Atom atom = _atoms[i];
            RowKernels.Multiply(sequence, atom.Profile.Row(0), atom.Map is null ? atoms.Row(i) : shaped, conjugate: true);
            if (atom.Map is not null)
            {
                RowKernels.Combine(shaped, atom.Map, atoms.Row(i));
            }

            norm = i == 0 ? Math.Sqrt(RowKernels.Energy(atoms.Row(0))) : norm;
            Orthonormalize(atoms, i);
        }

        return norm;
    }

    private void AddOwnAtoms(McsmLayout layout, ComplexMatrix? map)
    {
        int Add(int parent, Func<int, double> shape)
        {
            var profile = new ComplexMatrix(1, layout.Length);
            for (int chip = 0; chip < layout.Length; chip++)
            {
                profile[0, chip] = shape(chip);
            }

            _atoms.Add(new Atom(profile, map, 0, parent));
            return _atoms.Count - 1;
        }

        void AddSide(int extent, Func<int, int> place)
        {
            double Centred(int chip) => place(chip) - ((extent - 1) / 2.0);
            int slope = extent > 1 ? Add(0, Centred) : 0;
            if (extent > 4)
            {
                Add(slope, chip => Centred(chip) * Centred(chip));
            }
        }

        Add(-1, _ => 1);
        AddSide(layout.TileWidth, chip => chip % layout.TileWidth);
        AddSide(layout.TileDuration, chip => chip / layout.TileWidth);
    }

    /// <summary>Column c is what the window sees of a point sent at the given place, counted from the window's corner.</summary>
    private ComplexMatrix Window(PulseResponse response, int columns, Func<int, (int Subcarrier, int Symbol)> place)
    {
        var matrix = new ComplexMatrix(Width * Duration, columns);
        for (int i = 0; i < matrix.Rows * columns; i++)
        {
            (int row, int column) = Math.DivRem(i, columns);
            matrix[row, column] = response[(row % Width) - place(column).Subcarrier, (row / Width) - place(column).Symbol];
        }

        return matrix;
    }

    /// <summary>Behind a matched filter the pulses' overlaps are also the covariance of the noise.</summary>
    private static ComplexMatrix Whiten(ComplexMatrix overlaps)
    {
        var eigen = new HermitianEigen();
        eigen.Decompose(overlaps);
        double[] values = [.. eigen.Values];
        var whitener = new ComplexMatrix(values.Count(value => value > WeakestDirection * values[0]), overlaps.Columns);
        for (int row = 0; row < whitener.Rows; row++)
        {
            RowKernels.AddScaled(whitener.Row(row), new Complex(1 / Math.Sqrt(values[row]), 0), eigen.Vectors.Row(row));
        }

        return whitener;
    }

    private static ComplexMatrix Adjoint(ComplexMatrix left, ComplexMatrix right)
    {
        ComplexMatrix product = new(), adjoint = new();
        MatrixProducts.Multiply(left, right, product);
        adjoint.SetAdjoint(product);
        return adjoint;
    }

    private static double Energy(ComplexMatrix matrix) => Enumerable.Range(0, matrix.Rows).Sum(row => RowKernels.Energy(matrix.Row(row)));

    /// <param name="Profile">What the chips are multiplied by.</param>
    /// <param name="Map">The conjugate transpose of the matrix from chips to observation; null for the identity.</param>
    private readonly record struct Atom(ComplexMatrix Profile, ComplexMatrix? Map, int Lag, int Parent);
}
