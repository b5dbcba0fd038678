using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Links;
using NetSim.Phy.Relaying.Equalizers;

namespace NetSim.Phy.Relaying;

internal enum RelayDecoder
{
    Scd,
    Jcnc,
    Gjcnc,
}

/// <summary>The receiver of a relay that decodes the XOR of its two candidates' words.</summary>
internal sealed class RelayReceiverDesign(PlainFrameDesign frames, ReceiverSettings settings, RelayDecoder decoder) : PlainReceiverDesign(frames, settings)
{
    private NoiseWhitening? _whitening;

    public RelayDecoder Decoder => decoder;

    public NoiseWhitening Whitening => LazyInitializer.EnsureInitialized(ref _whitening, () => NoiseWhitening.For(Frames.Waveform, Frames.NoiseColour));

    public override IReceiver Create(FrameFormat format, int[] candidates)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(candidates.Length, 2);
        return new RelayReceiver(this, (PlainFrameFormat)format, candidates);
    }

    public IPairDecoder CreateDecoder(PacketCodec codec) => decoder switch
    {
        RelayDecoder.Scd => new Scd(codec),
        RelayDecoder.Jcnc => new Jcnc(codec),
        _ => new Gjcnc(codec),
    };
}
