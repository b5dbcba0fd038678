using CsCheck;
using NetSim.Phy.Coding;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

public sealed class CrcTests
{
    private static readonly Gen<Crc> Checks = Gen.OneOf(Crc.Crc8, Crc.Crc16, Crc.Crc24);

    [Theory]
    [InlineData(8, 0xDA)] // CRC-8/CDMA2000
    [InlineData(16, 0x29B1)] // CRC-16/CCITT-FALSE
    public void The_standard_message_has_the_catalogued_check(int bits, int expected)
    {
        byte[] word = Words.Bits(string.Concat("123456789".Select(digit => $"{(int)digit:B8}")) + new string('0', bits));
        (bits == 8 ? Crc.Crc8 : Crc.Crc16).Append(word);
        Assert.Equal(expected, word[^bits..].Aggregate(0, (value, bit) => (2 * value) + bit));
    }

    [Fact]
    public void The_linear_part_of_crc24_is_that_of_lte() =>
        Assert.True(Crc.Crc24.HoldsForXor(Words.Bits(string.Concat("123456789".Select(digit => $"{(int)digit:B8}")) + $"{0xCDE703:B24}")));

    [Fact]
    public void Words_and_their_xor_pass_until_a_bit_is_flipped() =>
        Gen.Select(Checks, Gen.Int[40, 300], Gen.Long).Seeded().Sample(
            (crc, payloadBits, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                byte[] a = Words.Bits(payloadBits + crc.Bits, ref random), b = Words.Bits(a.Length, ref random);
                crc.Append(a);
                crc.Append(b);
                Assert.True(crc.Holds(a) && crc.HoldsForXor(Words.Xor(a, b)));
                Assert.False(crc.HoldsForXor(a) || crc.Holds(Words.Xor(a, b)));
                a[random.NextInt(a.Length)] ^= 1;
                Assert.False(crc.Holds(a) || crc.HoldsForXor(Words.Xor(a, b)));
            });

    [Fact]
    public void Zeros_do_not_pass_unless_they_are_a_likely_xor() =>
        Gen.Select(Checks, Gen.Int[1, 300]).Seeded().Sample(
            (crc, payloadBits) => !crc.Holds(new byte[payloadBits + crc.Bits]) && crc.HoldsForXor(new byte[payloadBits + crc.Bits]) == (payloadBits <= crc.Bits),
            iter: 1000);
}
