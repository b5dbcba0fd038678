using System.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>One propagation path.</summary>
/// <param name="Delay">In samples; may be fractional, and negative for a sender that is early.</param>
/// <param name="Shift">Doppler shift plus frequency offset, in cycles per sample.</param>
internal readonly record struct ChannelPath(Complex Gain, double Delay, double Shift);

/// <summary>
/// All that happens to one frame on its way to one antenna, path loss and the sender's offsets included:
/// y[n] = sum over paths of gain x[n - delay] exp(j 2 pi shift n), with n counted from the frame's nominal start.
/// </summary>
/// <param name="SymbolGains">
/// Only where fading is redrawn for every symbol: the factor on path p during symbol l, at [l * paths + p].
/// </param>
/// <param name="SymbolSamples">The samples for which each of those factors holds.</param>
internal sealed record LinkChannel(ChannelPath[] Paths, Complex[]? SymbolGains = null, int SymbolSamples = 1);
