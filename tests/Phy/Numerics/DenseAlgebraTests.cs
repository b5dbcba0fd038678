using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Numerics;
using static NetSim.Phy.Tests.Numerics.DenseMatrices;

namespace NetSim.Phy.Tests.Numerics;

public class DenseAlgebraTests
{
    private static void ForShapes(Action<int, int, int> check) =>
        Gen.Select(Gen.Int[1, 35], Gen.Int[1, 35], Gen.Int[1, 35]).Seeded().Sample(check, iter: 25, threads: 1);

    [Fact]
    public void Products_equal_those_of_MathNet() => ForShapes((rows, inner, columns) =>
    {
        ComplexMatrix a = Gaussian(rows, inner, 1), b = Gaussian(inner, columns, 2), adjoint = new(), result = Gaussian(40, 40, 3);
        MatrixProducts.Multiply(a, b, result);
        AssertClose(a.ToMathNet() * b.ToMathNet(), result);
        adjoint.SetAdjoint(b);
        MatrixProducts.Correlate(a, adjoint, result);
        AssertClose(a.ToMathNet() * b.ToMathNet(), result);
        MatrixProducts.Gram(adjoint, result, 0.5);
        AssertClose(b.ToMathNet().ConjugateTransposeThisAndMultiply(b.ToMathNet()) * 0.5, result);
    });

    [Fact]
    public void Quadratic_forms_are_the_energies_behind_the_factor() => ForShapes((rows, inner, columns) =>
    {
        ComplexMatrix factor = Gaussian(rows, inner, 1), vectors = Gaussian(inner, columns, 2);
        Matrix<Complex> product = factor.ToMathNet() * vectors.ToMathNet();
        float[] forms = new float[vectors.Stride], energies = new float[vectors.Stride];
        MatrixProducts.QuadraticForms(factor.ToMathNet().ConjugateTransposeThisAndMultiply(factor.ToMathNet()).ToSingle(), vectors, forms);
        MatrixProducts.ColumnEnergies(product.ToSingle(), energies);
        for (int column = 0; column < columns; column++)
        {
            double expected = Math.Pow(product.Column(column).L2Norm(), 2);
            Assert.Equal(expected, forms[column], 1e-5 * rows * inner);
            Assert.Equal(expected, energies[column], 1e-5 * rows * inner);
        }
    });

    [Fact]
    public void Cholesky_solves_as_MathNet_does() => ForShapes((size, extra, columns) =>
    {
        ComplexMatrix hermitian = new(), inverse = new(), b = Gaussian(size, columns, 2);
        MatrixProducts.Gram(Gaussian(size, size + extra + 3, 1), hermitian);
        Matrix<Complex> expected = hermitian.ToMathNet().Solve(b.ToMathNet());
        var cholesky = new Cholesky();
        Assert.True(cholesky.Factor(hermitian));
        cholesky.Solve(b);
        cholesky.Invert(inverse);
        AssertClose(expected, b, 1e-4);
        AssertClose(hermitian.ToMathNet().Inverse(), inverse, 1e-4);
        Assert.Equal(Math.Log(hermitian.ToMathNet().Determinant().Real), cholesky.LogDeterminant(), 1e-3);
    });

    [Fact]
    public void Cholesky_leaves_out_a_dependent_unknown()
    {
        ComplexMatrix rows = Gaussian(3, 20, 1), hermitian = new(), b = Gaussian(3, 1, 2);
        rows.Row(0).CopyTo(rows.Row(1));
        MatrixProducts.Gram(rows, hermitian);
        b[1, 0] = b[0, 0];
        Matrix<Complex> wanted = b.ToMathNet();
        var cholesky = new Cholesky();
        Assert.False(cholesky.Factor(hermitian));
        cholesky.Solve(b);
        Assert.Equal(0, b[1, 0].Magnitude);
        AssertClose(wanted, (hermitian.ToMathNet() * b.ToMathNet()).ToSingle());
    }

    [Fact]
    public void Eigenvectors_are_orthonormal_and_rebuild_the_matrix_at_any_rank() => ForShapes((size, rank, seed) =>
    {
        var hermitian = new ComplexMatrix();
        MatrixProducts.Gram(Gaussian(size, rank, seed), hermitian);
        AssertDecomposes(hermitian);
    });

    [Fact]
    public void The_leading_eigenvectors_span_what_those_of_MathNet_do_and_the_rest_span_the_rest() => ForShapes((size, rank, seed) =>
    {
        Matrix<Complex> signals = Gaussian(size, rank, seed).ToMathNet(), noise = Gaussian(size, 4 * size, seed + 1).ToMathNet();
        Matrix<Complex> covariance = (100 * signals * signals.ConjugateTranspose()) + (noise * noise.ConjugateTranspose() / (4 * size));
        var reference = covariance.Evd(Symmetricity.Hermitian);
        double[] values = [.. reference.EigenValues.Select(value => value.Real).Reverse()];
        var eigen = new HermitianEigen();
        for (int leading = 1; leading < size; leading++)
        {
            eigen.Decompose(covariance.ToSingle(), leading);
            Assert.All(Enumerable.Range(0, leading), i => Assert.Equal(values[i], eigen.Values[i], 1e-5 * values[0]));

            // A subspace moves by the error in the matrix over the gap to the next value (Davis and Kahan).
            Matrix<Complex> expected = reference.EigenVectors.SubMatrix(0, size, 0, size - leading), rest = eigen.Vectors.ToMathNet().SubMatrix(leading, size - leading, 0, size);
            double distance = ((expected * expected.ConjugateTranspose()) - (rest.ConjugateTranspose() * rest)).FrobeniusNorm();
            Assert.InRange(distance, 0, 1e-5 * values[0] / (values[leading - 1] - values[leading]));
        }
    });

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_multiple_of_the_identity_decomposes(double diagonal)
    {
        var hermitian = new ComplexMatrix();
        hermitian.SetIdentity(5, diagonal);
        AssertDecomposes(hermitian);
    }

    private static void AssertDecomposes(ComplexMatrix hermitian)
    {
        var eigen = new HermitianEigen();
        eigen.Decompose(hermitian);
        double[] values = eigen.Values.ToArray();
        Matrix<Complex> vectors = eigen.Vectors.ToMathNet();
        Assert.Equal(values.OrderDescending(), values);
        AssertClose(vectors.ConjugateTranspose() * Matrix<Complex>.Build.DenseOfDiagonalArray([.. values.Select(value => (Complex)value)]) * vectors, hermitian);
        AssertClose(Matrix<Complex>.Build.DenseIdentity(values.Length), (vectors * vectors.ConjugateTranspose()).ToSingle());
    }
}
