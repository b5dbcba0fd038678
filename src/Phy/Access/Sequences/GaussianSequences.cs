using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Independent circular Gaussian chips.</summary>
internal sealed class GaussianSequences(int length) : SequenceFamily(length)
{
    private static readonly Purpose Chips = new("gaussian chips");

    public override ChipSource Draw(RandomKey key, int count) =>
        (band, index, chips) => GaussianNoise.Fill(key.For(Chips, band, index), 0, 1, chips.Slice(0, Length));
}
