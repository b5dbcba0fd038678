using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Links;

/// <summary>One sender's part in a slot.</summary>
internal sealed record Sending(int Sender, double SnrDb, double Delay = 0, double Shift = 0, double Phase = 0);

internal sealed record Slot(Observation Observation, byte[][] Payloads, Burst[] Bursts);

/// <summary>Sends frames through the time-domain channel, with noise of variance 1.</summary>
internal sealed class LinkBench
{
    private static readonly Purpose Slots = new("slots"), Senders = new("senders"), Noise = new("noise");

    public LinkBench(WaveformDesign waveform, PacketDesign packet, FadingModel fading, PilotPlan? pilots = null, ChannelStatistics? statistics = null)
    {
        Fading = fading;
        pilots ??= PilotPlan.None;
        IWaveform modem = waveform.Create(FrameLayout.SymbolsNeeded(waveform.Subcarriers, packet, pilots.Count) * (waveform.IsRealValued ? 2 : 1));
        Design = new PlainFrameDesign(packet, modem, waveform.SampleRate, pilots, statistics ?? ChannelStatistics.Of(fading));
        Format = (PlainFrameFormat)Design.Draw(RandomKey.ForReplication(1, 0), 2);
    }

    public static WaveformDesign OneCarrier { get; } = new SingleCarrier(1e5);

    public static WaveformDesign Ofdm { get; } = new CpOfdm(new Numerology(32, 32, 15e3), 8);

    public FadingModel Fading { get; }

    public PlainFrameDesign Design { get; }

    public PlainFrameFormat Format { get; }

    public static PacketDesign Plain(int bits, Constellation points, bool differential = false) => new(Crc.None, new Uncoded(bits), new Mapping(points, differential));

    public static PacketDesign Coded(int bits, Constellation points, bool differential = false) =>
        new(Crc.Crc16, new ConvolutionalCode(new Trellis([0x5B, 0x79]), bits + 16), new Mapping(points, differential));

    /// <summary>Fails unless a count lies within four standard deviations of a Poisson count with this mean, widened by a factor.</summary>
    public static void AssertCount(double expected, long count, double widening = 1) =>
        Assert.InRange(count, expected - (4 * widening * Math.Sqrt(expected)), expected + (4 * widening * Math.Sqrt(expected)));

    public IPlainReceiver Receiver(ReceiverSettings settings, int candidates = 1) =>
        new PlainReceiverDesign(Design, settings).CreatePlain(Format, [.. Enumerable.Range(0, candidates)]);

    public Slot Send(int slot, int antennas, params Sending[] sendings)
    {
        RandomKey key = RandomKey.ForReplication(2, 0).For(Slots, 0, slot);
        ComplexBuffer[] received = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexBuffer(Design.Samples))];
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            GaussianNoise.Fill(key.For(Noise, antenna), 0, 1, received[antenna].Span);
        }

        (List<byte[]> payloads, List<Burst> bursts, List<RevealedFrame> revealed) = ([], [], []);
        foreach (Sending sending in sendings)
        {
            RandomKey link = key.For(Senders, sending.Sender);
            payloads.Add(new byte[Design.PayloadBits]);
            link.Stream().FillBits(payloads[^1]);
            bursts.Add(Format.Encode(sending.Sender, payloads[^1], link));
            var timing = new FrameTiming(bursts.Count, 0, Design.Waveform.Symbols, Design.Waveform.SymbolSamples);
            var offsets = new LinkOffsets(Math.Pow(10, sending.SnrDb / 20), sending.Phase, sending.Delay, sending.Shift);
            LinkChannel[] channels = [.. Enumerable.Range(0, antennas).Select(antenna => Fading.Draw(link, antenna, timing, offsets))];
            var signal = new ModulatedGrid(Design.Waveform, bursts[^1].Symbols);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                TimeDomainChannel.Add(signal, channels[antenna], 0, received[antenna].Span);
            }

            revealed.Add(new RevealedFrame(sending.Sender, sending.Sender, 0, channels));
        }

        return new Slot(new Observation(Rendering.Samples, received, 1, [], [.. revealed]), [.. payloads], [.. bursts]);
    }

    /// <summary>Adds the samples, all zeros, that an equalizer wants before and after the frame.</summary>
    public Observation WithMargins(Observation observation, Equalizer equalizer) => observation with
    {
        Antennas = Array.ConvertAll(observation.Antennas, samples =>
        {
            var longer = new ComplexBuffer(samples.Length + (2 * Design.MarginFor(equalizer)));
            samples.Span.CopyTo(longer.Span.Slice(Design.MarginFor(equalizer), samples.Length));
            return longer;
        }),
    };

    /// <summary>A receiver that estimates is shown no channels. A frame that it misses has all its bits wrong.</summary>
    public (int Frames, int Bits) Errors(ReceiverSettings settings, int slots, params Sending[] sendings)
    {
        IPlainReceiver receiver = Receiver(settings, sendings.Max(sending => sending.Sender) + 1);
        (int frames, int bits) = (0, 0);
        for (int index = 0; index < slots; index++)
        {
            Slot slot = Send(index, settings.Antennas, sendings);
            DecodedWord[] words = receiver.Receive(WithMargins(settings.Estimator is null ? slot.Observation : slot.Observation with { Revealed = [] }, settings.Equalizer));
            foreach ((Sending sending, byte[] payload) in sendings.Zip(slot.Payloads))
            {
                int wrong = words.SingleOrDefault(word => word.Sender == sending.Sender)?.Payload.Zip(payload).Count(pair => pair.First != pair.Second) ?? payload.Length;
                (frames, bits) = (frames + Math.Sign(wrong), bits + wrong);
            }
        }

        return (frames, bits);
    }
}
