using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Writes the chips of one of a band's sequences, at any scale, to the start of a padded row. Many threads call it at once.</summary>
internal delegate void ChipSource(int band, int index, ComplexSpan chips);

/// <summary>A kind of spreading sequence. Immutable.</summary>
internal abstract class SequenceFamily(int length)
{
    public int Length => length;

    /// <summary>How many different sequences it has for one band.</summary>
    public virtual int Capacity => int.MaxValue;

    /// <summary>The sequences of one replication. They are worked out when asked for, so a million cost nothing here.</summary>
    /// <param name="count">The sequences of each band.</param>
    public abstract ChipSource Draw(RandomKey key, int count);
}
