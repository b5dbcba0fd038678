using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>The user's own sequences, a row each, which every band hands out in order.</summary>
internal sealed class ListedSequences(ComplexMatrix sequences) : SequenceFamily(sequences.Columns)
{
    public override int Capacity => sequences.Rows;

    public override ChipSource Draw(RandomKey key, int count) => (_, index, chips) => sequences.Row(index).CopyTo(chips);
}
