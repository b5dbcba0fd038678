using System.Numerics;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Waveforms;

namespace NetSim.Phy.Tests.Numerics;

public sealed class NoiseReferenceTests
{
    private static readonly RandomKey Key = RandomKey.ForReplication(1, 0);

    [Theory]
    [InlineData(0)]
    [InlineData(-77)]
    [InlineData(1L << 40)]
    public void Noise_is_box_muller_on_the_scalar_cipher(long first)
    {
        var noise = new ComplexBuffer(500);
        GaussianNoise.Fill(Key, first, 2, noise.Span);
        Signals.AssertClose([.. Enumerable.Range(0, noise.Length).Select(n => Sample(first + n, 2))], noise.Span, 1e-5);
    }

    /// <summary>One encryption gives two samples, sixteen apart in a block of 32.</summary>
    private static Complex Sample(long index, double variance)
    {
        uint x0 = (uint)(index >> 5), x1 = (uint)(index >> 37), x2 = (uint)(index & 15), x3 = 1;
        Threefry.Encrypt(Key, ref x0, ref x1, ref x2, ref x3);
        (uint radius, uint phase) = (index & 16) == 0 ? (x0, x1) : (x2, x3);
        return Complex.FromPolarCoordinates(Math.Sqrt(-variance * Math.Log(((radius >> 1) + 0.5) / (1L << 31))), Math.Tau * phase / (1L << 32));
    }
}
