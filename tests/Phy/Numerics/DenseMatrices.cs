using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Numerics;

/// <summary>Carries matrices to and from MathNet, the reference of the tests.</summary>
internal static class DenseMatrices
{
    public static ComplexMatrix Gaussian(int rows, int columns, int seed)
    {
        RandomStream random = RandomKey.ForReplication(seed, (rows * 1000) + columns).Stream();
        var matrix = new ComplexMatrix(rows, columns);
        for (int i = 0; i < rows * columns; i++)
        {
            matrix[i / columns, i % columns] = random.NextComplexGaussian();
        }

        return matrix;
    }

    public static Matrix<Complex> ToMathNet(this ComplexMatrix matrix) => Matrix<Complex>.Build.Dense(matrix.Rows, matrix.Columns, (row, column) => matrix[row, column]);

    public static ComplexMatrix ToSingle(this Matrix<Complex> matrix)
    {
        var result = new ComplexMatrix(matrix.RowCount, matrix.ColumnCount);
        foreach ((int row, int column, Complex value) in matrix.EnumerateIndexed())
        {
            result[row, column] = value;
        }

        return result;
    }

    /// <summary>Also holds that the padding is still zero.</summary>
    public static void AssertClose(Matrix<Complex> expected, ComplexMatrix actual, double tolerance = 1e-5)
    {
        Assert.InRange((expected - actual.ToMathNet()).FrobeniusNorm(), 0, tolerance * Math.Max(1, expected.FrobeniusNorm()));
        for (int row = 0; row < actual.Rows; row++)
        {
            for (int column = actual.Columns; column < actual.Stride; column++)
            {
                Assert.Equal(0, actual.Row(row)[column].Magnitude);
            }
        }
    }
}
