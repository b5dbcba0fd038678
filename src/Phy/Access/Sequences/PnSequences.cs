using System.Numerics;
using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Chips of +1 and -1: stretches of one maximum-length sequence that start at different places. The register is the
/// shortest whose period covers both the length and the count. It is shorter than a stretch, so no two stretches are
/// equal or opposite.
/// </summary>
internal sealed class PnSequences(int length) : SequenceFamily(length)
{
    public const int LongestRegister = 24;

    private static readonly Purpose Starts = new("pn starts");

    // Primitive polynomials of degree 1 to 24, without their leading term.
    private static readonly uint[] Feedback =
    [
        0x1, 0x3, 0x3, 0x3, 0x5, 0x3, 0x3, 0x1D, 0x11, 0x9, 0x5, 0x53, 0x1B, 0x443, 0x3, 0x100B, 0x9, 0x81, 0x27, 0x9, 0x5, 0x3, 0x21, 0x87,
    ];

    public override int Capacity => Math.Max(1, (1 << Math.Min(Length - 1, LongestRegister)) - 1);

    /// <summary>Moves a register of the given degree on by one chip.</summary>
    public static uint Step(uint state, int degree) => (state >> 1) | (((uint)BitOperations.PopCount(state & Feedback[degree - 1]) & 1) << (degree - 1));

    public override ChipSource Draw(RandomKey key, int count)
    {
        int degree = Math.Clamp(BitOperations.Log2((uint)Math.Max(count, Length)) + 1, 1, Math.Clamp(Length - 1, 1, LongestRegister));
        long period = (1L << degree) - 1;
        RandomStream random = key.For(Starts).Stream();
        long offset = random.NextLong(period), step;
        do
        {
            step = 1 + random.NextLong(period);
        }
        while (Euclid.GreatestCommonDivisor(step, period) != 1);

        return (band, index, chips) =>
        {
            uint state = (uint)(1 + ((offset + (step * ((((long)band * count) + index) % period))) % period));
            for (int chip = 0; chip < Length; chip++, state = Step(state, degree))
            {
                chips[chip] = 1 - (2 * (int)(state & 1));
            }
        };
    }
}
