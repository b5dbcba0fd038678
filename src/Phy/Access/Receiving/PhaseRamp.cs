using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>From one row of tiles to the next, and from one tile to its neighbour in the row, in 2^-32 turns.</summary>
internal readonly record struct PhaseSteps(uint AlongTime, uint AcrossBand)
{
    public PhaseSteps Reversed => new(0 - AlongTime, 0 - AcrossBand);

    public PhaseSteps Plus(PhaseSteps other) => new(AlongTime + other.AlongTime, AcrossBand + other.AcrossBand);
}

/// <summary>
/// Finds how a frame's phase advances from one symbol to the next within a hop, and turns symbols accordingly: along
/// time under a frequency offset, and from tile to tile across the band under a timing offset.
/// </summary>
internal sealed class PhaseRamp
{
    private readonly ComplexMatrix _rows;
    private readonly float[] _alongTime;
    private readonly float[] _acrossBand;
    private readonly uint[] _tileRows;
    private readonly uint[] _tilePlaces;

    public PhaseRamp(McsmLayout layout)
    {
        // Each value describes the step from one symbol to the next.
        int stride = VectorMath.Padded(layout.Symbols);
        bool Continues(int symbol) => symbol < layout.Symbols && (symbol + 1) % layout.HopSymbols != 0;
        _rows = new ComplexMatrix(2, layout.Symbols + VectorMath.Lanes);
        _tileRows = [.. Enumerable.Range(0, stride).Select(symbol => (uint)layout.RowOf(symbol))];
        _tilePlaces = [.. Enumerable.Range(0, stride).Select(symbol => (uint)layout.PlaceOf(symbol))];
        _alongTime = [.. Enumerable.Range(0, stride).Select(symbol => Continues(symbol) ? layout.RowOf(symbol + 1) - layout.RowOf(symbol) : 0)];
        _acrossBand = [.. Enumerable.Range(0, stride).Select(symbol => Continues(symbol) ? layout.PlaceOf(symbol + 1) - layout.PlaceOf(symbol) : 0)];
    }

    /// <summary>The steps of what was heard against what was sent. One that may be chance is given as 0.</summary>
    public PhaseSteps Estimate(ComplexMatrix[] heard, int row, ComplexSpan sent)
    {
        ComplexSpan products = Products(heard, row, sent);
        return new(Step(products, _alongTime, 2), Step(products, _acrossBand, 2));
    }

    /// <summary>
    /// The same without knowing what was sent, for a constellation that looks alike after 1 / <paramref name="order"/> of
    /// a turn, a power of two: that power of the symbols no longer depends on the data. Steps beyond half of that alias.
    /// </summary>
    public PhaseSteps EstimateBlindly(ComplexMatrix[] heard, int row, int order)
    {
        ComplexSpan products = Products(heard, row, default);
        for (int start = 0; start < products.Length; start += VectorMath.Lanes)
        {
            var product = ComplexLanes.Load(products, start);
            Vector512<float> magnitude = Vector512.Sqrt(product.Power());
            product *= Vector512<float>.One / (magnitude + Vector512.Create(1e-20f));
            for (int power = 1; power < order; power *= 2)
            {
                product *= product;
            }

            (product * magnitude).Store(products, start);
        }

        return new((uint)((int)Step(products, _alongTime, 4) / order), (uint)((int)Step(products, _acrossBand, 4) / order));
    }

    public void Apply(PhaseSteps steps, ComplexSpan symbols)
    {
        for (int start = 0; start < symbols.Length && steps != default; start += VectorMath.Lanes)
        {
            Vector512<uint> turns = (Vector512.Create(_tileRows, start) * steps.AlongTime) + (Vector512.Create(_tilePlaces, start) * steps.AcrossBand);
            (ComplexLanes.Load(symbols, start) * ComplexLanes.Phasor(turns)).Store(symbols, start);
        }
    }

    /// <summary>Each symbol's conjugate times the next, summed over the antennas, with what was sent taken out if that is given.</summary>
    private ComplexSpan Products(ComplexMatrix[] heard, int row, ComplexSpan sent)
    {
        ComplexSpan gains = _rows.Row(0), products = _rows.Row(1);
        products.Clear();
        foreach (ComplexMatrix antenna in heard)
        {
            antenna.Row(row).CopyTo(gains);
            RowKernels.Multiply(sent, gains, gains.Slice(0, sent.Length), conjugate: true);
            for (int start = 0; start < antenna.Stride; start += VectorMath.Lanes)
            {
                ComplexLanes.Load(products, start).AddConjugateProduct(ComplexLanes.Load(gains, start), ComplexLanes.Load(gains, start + 1)).Store(products, start);
            }
        }

        return products;
    }

    /// <param name="deviations">By how many standard deviations the angle must differ from 0.</param>
    private static uint Step(ComplexSpan products, float[] directions, double deviations)
    {
        Vector512<float> re = default, im = default, energy = default;
        ComplexLanes squares = default;
        for (int start = 0; start < directions.Length; start += VectorMath.Lanes)
        {
            Vector512<float> direction = Vector512.Create(directions, start);
            var product = ComplexLanes.Load(products, start);
            product = new ComplexLanes(product.Re * Vector512.Abs(direction), product.Im * direction);
            (re, im, energy, squares) = (re + product.Re, im + product.Im, energy + product.Power(), squares.AddProduct(product, product));
        }

        // The angle's variance is the products' energy at right angles to their sum, over that sum's energy.
        var sum = new Complex(VectorMath.Sum(re), VectorMath.Sum(im));
        double angle = sum.Phase;
        double across = (VectorMath.Sum(energy) - (new Complex(VectorMath.Sum(squares.Re), VectorMath.Sum(squares.Im)) * Complex.FromPolarCoordinates(1, -2 * angle)).Real) / 2;
        return Math.Pow(Math.Min(Math.Abs(angle), 1) * sum.Magnitude, 2) > deviations * deviations * across ? (uint)(long)(angle / (2 * Math.PI) * 4294967296.0) : 0;
    }
}
