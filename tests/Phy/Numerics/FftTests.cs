using System.Numerics;
using CsCheck;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Waveforms;

namespace NetSim.Phy.Tests.Numerics;

public sealed class FftTests
{
    [Fact]
    public void Every_size_matches_the_defining_sum()
    {
        foreach (int size in Enumerable.Range(1, 130).Concat([192, 256, 300, 512, 600, 1009, 1024]))
        {
            ComplexBuffer values = Signals.Noise(size, seed: size);
            Complex[] input = Signals.ToArray(values.Span), roots = [.. Enumerable.Range(0, size).Select(n => Complex.FromPolarCoordinates(1 / Math.Sqrt(size), -Math.Tau * n / size))];
            Fft.OfSize(size).Forward(values.Span);
            Signals.AssertClose([.. Enumerable.Range(0, size).Select(k => Signals.Sum(size, n => input[n] * roots[k * n % size]))], values.Span, 2e-6);
        }
    }

    [Fact]
    public void The_inverse_undoes_the_transform() =>
        Gen.Int[1, 5000].Seeded().Sample(
            size =>
            {
                ComplexBuffer values = Signals.Noise(size, seed: size);
                Complex[] input = Signals.ToArray(values.Span);
                Fft.OfSize(size).Forward(values.Span);
                Fft.OfSize(size).Inverse(values.Span);
                Signals.AssertClose(input, values.Span, 4e-6);
            },
            iter: 40);

    [Fact]
    public void Leftovers_of_another_transform_change_no_bit()
    {
        ComplexBuffer first = Signals.Noise(60, seed: 1), second = Signals.Noise(60, seed: 1), other = new(512);
        Fft.OfSize(60).Forward(first.Span);
        other.Re.Fill(float.NaN);
        Fft.OfSize(512).Forward(other.Span);
        Fft.OfSize(60).Forward(second.Span);
        Assert.Equal(Signals.ToArray(first.Span), Signals.ToArray(second.Span));
    }

    [Fact]
    public void A_rotation_keeps_its_phase_over_a_million_samples() =>
        Gen.Select(Gen.Double[-0.5, 0.5], Gen.Int[-1_000_000, 1_000_000]).Seeded().Sample(
            (frequency, first) =>
            {
                var values = new ComplexBuffer(21);
                Phasors.Fill(frequency, first, values.Span);
                Signals.AssertClose([.. Enumerable.Range(first, 21).Select(n => Complex.FromPolarCoordinates(1, Math.Tau * frequency * n))], values.Span, 4e-6);
            });
}
