using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying;

/// <summary>Makes noise that is correlated between antennas white, in double precision, as a relay's noise may dwarf the receiver's.</summary>
internal static class AntennaWhitening
{
    /// <summary>The rows, up to the diagonal, of the lower triangular L with L L^H = C.</summary>
    public static Complex[][] Root(int antennas, Func<int, int, Complex> covariance)
    {
        var root = new Complex[antennas][];
        for (int row = 0; row < antennas; row++)
        {
            root[row] = new Complex[row + 1];
            for (int column = 0; column <= row; column++)
            {
                Complex rest = covariance(row, column);
                for (int k = 0; k < column; k++)
                {
                    rest -= root[row][k] * Complex.Conjugate(root[column][k]);
                }

                root[row][column] = column == row ? Math.Sqrt(rest.Real) : rest / root[column][column].Real;
            }
        }

        return root;
    }

    /// <summary>Replaces y by L^-1 y, sample by sample.</summary>
    public static void Apply(Complex[][] root, ReadOnlySpan<ComplexBuffer> antennas)
    {
        using var scratch = new ComplexScratch(antennas[0].Length);
        for (int row = 0; row < root.Length; row++)
        {
            scratch.Span.Clear();
            for (int column = 0; column <= row; column++)
            {
                Elementwise.AddScaled((column == row ? 1 : -root[row][column]) / root[row][row].Real, antennas[column].Span, scratch.Span);
            }

            scratch.Span.CopyTo(antennas[row].Span);
        }
    }
}
