using MemoryPack;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Air;

internal enum Rendering
{
    /// <summary>Time-domain samples, which are always right.</summary>
    Samples,

    /// <summary>The demodulator's output, in the layout of <see cref="FrameFormat.AddToGrid"/>.</summary>
    Grid,
}

/// <summary>Knowledge that no real receiver has. It is handed over only on request, and listed in the output.</summary>
[Flags]
internal enum Knowledge
{
    None = 0,
    ActiveCount = 1,
    ActiveSet = 2,
    Channels = 4,
}

/// <summary>A frame of one of the receiver's candidates, revealed to a receiver that asked for it.</summary>
/// <param name="Start">Its nominal start, in samples after the observation's.</param>
/// <param name="Channels">One for each antenna under <see cref="Knowledge.Channels"/>, otherwise none.</param>
[MemoryPackable]
internal sealed partial record RevealedFrame(int Sender, int Signature, int Start, LinkChannel[] Channels);

/// <summary>All that a receiver gets to see of one slot, or of one stretch of unslotted time.</summary>
/// <param name="Antennas">The values at each antenna. The receiver may overwrite them.</param>
/// <param name="NoiseVariance">Of the noise in each sample or grid value.</param>
/// <param name="ActiveCounts">The candidates' frames on each band under <see cref="Knowledge.ActiveCount"/>, otherwise empty.</param>
/// <param name="Revealed">The candidates' frames under <see cref="Knowledge.ActiveSet"/> or <see cref="Knowledge.Channels"/>, otherwise empty.</param>
/// <param name="Own">The listener's own frame, where a relay has sent it back among others.</param>
[MemoryPackable]
internal sealed partial record Observation(Rendering Rendering, ComplexBuffer[] Antennas, double NoiseVariance, int[] ActiveCounts, RevealedFrame[] Revealed, Burst? Own = null)
{
    [MemoryPackIgnore]
    public long Bytes => 8L * Antennas.Length * Antennas[0].Length;
}
