using NetSim.Phy.Numerics;
using static NetSim.Phy.Tests.Numerics.DenseMatrices;

namespace NetSim.Phy.Tests.Numerics;

public sealed class KernelAllocationTests
{
    private readonly ComplexMatrix _slot = Gaussian(12, 228, 1), _sequences = Gaussian(36, 12, 2), _gram = new(), _result = new();

    public KernelAllocationTests() => MatrixProducts.Gram(_slot, _gram);

    [Fact]
    public void Noise_allocates_nothing() => Allocations.AssertNone(() => GaussianNoise.Fill(default, 5, 1, _slot.Row(0)));

    [Fact]
    public void Products_allocate_nothing() => Allocations.AssertNone(() =>
    {
        MatrixProducts.Gram(_slot, _gram);
        MatrixProducts.Multiply(_sequences, _slot, _result);
        MatrixProducts.Correlate(_sequences, _gram, _result);
    });

    [Fact]
    public void An_eigenproblem_allocates_nothing()
    {
        var eigen = new HermitianEigen();
        Allocations.AssertNone(() => eigen.Decompose(_gram));
    }

    [Fact]
    public void Solving_allocates_nothing()
    {
        var cholesky = new Cholesky();
        Allocations.AssertNone(() =>
        {
            cholesky.Factor(_gram);
            cholesky.Solve(_slot);
            cholesky.Invert(_result);
        });
    }

    [Theory]
    [InlineData(40)]
    [InlineData(1009)]
    public void A_transform_allocates_nothing(int size)
    {
        var values = new ComplexBuffer(size);
        Allocations.AssertNone(() => Fft.OfSize(size).Forward(values.Span));
    }
}
