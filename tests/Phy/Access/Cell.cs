using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Access;

/// <summary>A cell of spread senders with nothing but PHY calls. The defaults are the reference cell under the default receiver.</summary>
internal sealed record Cell
{
    private static readonly Purpose Traffic = new("test traffic");
    private static readonly Purpose Link = new("test link");
    private static readonly Purpose Noise = new("test noise");

    public int Senders { get; init; } = 36;

    /// <summary>The receiver listens for the senders below this number.</summary>
    public int Candidates { get; init; } = int.MaxValue;

    public double Activity { get; init; } = 0.1;

    public double EsN0Db { get; init; } = 20;

    /// <summary>The true noise over the stated one.</summary>
    public double NoiseRise { get; init; } = 1;

    public Spreading Spreading { get; init; } = new(new RandomPhaseSequences(12));

    public int? TileWidth { get; init; }

    public int? HopSymbols { get; init; } = 12;

    public int Pilots { get; init; } = 1;

    public Crc Crc { get; init; } = Crc.Crc16;

    public Mapping Mapping { get; init; } = new(Constellation.Qpsk, Differential: true);

    public WaveformDesign Waveform { get; init; } = new CpOfdm(new Numerology(256, 256, 10_071), 2);

    public FadingModel Fading { get; init; } = TappedDelayLine.Rayleigh(2);

    /// <summary>Delays are uniform from 0 to this many samples.</summary>
    public double GreatestDelay { get; init; }

    /// <summary>Frequency offsets are uniform within this many spacings of 0.</summary>
    public double GreatestShift { get; init; }

    public int ExtraSubcarriers { get; init; } = 1;

    public McsmReceiverOptions Receiver { get; init; } = new();

    public McsmDesign Design()
    {
        var packet = new PacketDesign(Crc, new ConvolutionalCode(new Trellis([0x19, 0x1B]), 204 + Spreading.IdentityBits), Mapping);
        int length = Spreading.Family.Length;
        return new McsmDesign(packet, new McsmLayout(length, TileWidth ?? length, Math.Min(length, Waveform.Subcarriers), HopSymbols, Pilots, packet.Symbols), Spreading, Waveform);
    }

    /// <summary>Draws the format anew every <paramref name="drop"/> slots.</summary>
    public Counts Run(int slots, int drop = 20, int seed = 1)
    {
        McsmDesign design = Design();
        var receiverDesign = new McsmReceiverDesign(design, new ChipSpace(design, ExtraSubcarriers), Receiver);
        var counts = new Counts();
        for (int first = 0; first < slots; first += drop)
        {
            var key = RandomKey.ForReplication(seed, first / drop);
            McsmFormat format = design.Draw(key, Senders);
            IReceiver receiver = receiverDesign.Create(format, [.. Enumerable.Range(0, Math.Min(Senders, Candidates))]);
            for (int slot = first; slot < Math.Min(slots, first + drop); slot++)
            {
                (Observation observation, Dictionary<int, byte[]> sent) = Slot(format, key, slot);
                counts.Score(sent, receiver.Receive(observation));
                Array.ForEach(observation.Antennas, antenna => antenna.Release());
            }
        }

        return counts;
    }

    public (Observation Observation, Dictionary<int, byte[]> Sent) Slot(McsmFormat format, RandomKey key, int slot)
    {
        McsmDesign design = format.Design;
        bool grid = GreatestShift == 0 && Fading.GreatestDoppler == 0 && design.GridIsExact(0, Fading.GreatestDelay + GreatestDelay, GreatestDelay == 0);
        ComplexBuffer[] antennas = [.. Enumerable.Range(0, Receiver.Antennas).Select(_ => ComplexBuffer.Rent(grid ? design.GridSize : design.Samples))];
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            GaussianNoise.Fill(key.For(Noise, antenna, slot), 0, NoiseRise, antennas[antenna].Span);
        }

        (Dictionary<int, byte[]> sent, List<RevealedFrame> revealed, int[] counts) = ([], [], new int[design.Bands]);
        RandomStream random = key.For(Traffic, 0, slot).Stream();
        int Gap() => Activity == 0 ? Senders : (int)Math.Min(Senders, random.NextExponential() / -Math.Log(1 - Activity));
        for (int sender = Gap(); sender < Senders; sender += 1 + Gap())
        {
            byte[] payload = new byte[design.PayloadBits];
            random.FillBits(payload);
            Burst burst = format.Encode(sender, payload, key.For(Traffic, sender + 1, slot));
            var offsets = new LinkOffsets(Math.Pow(10, EsN0Db / 20), 0, GreatestDelay * random.NextDouble(), GreatestShift * ((2 * random.NextDouble()) - 1) / Waveform.FftSize);
            var channels = new LinkChannel[antennas.Length];
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                channels[antenna] = Fading.Draw(key.For(Link, sender), antenna, new FrameTiming(slot, 0, design.Modem.Symbols, design.SymbolSamples), offsets);
                Add(format, burst, channels[antenna], antennas[antenna].Span, grid);
            }

            if (sender < Candidates)
            {
                sent[sender] = payload;
                counts[format.BandOf(burst.Signature)]++;
                revealed.Add(new RevealedFrame(sender, burst.Signature, 0, channels));
            }
        }

        bool told = Receiver.ChannelsKnown || Receiver.Activity == ActivityDetectors.Genie;
        return (new Observation(grid ? Rendering.Grid : Rendering.Samples, antennas, 1, Receiver.CountKnown ? counts : [], told ? [.. revealed] : []), sent);
    }

    public static void Add(McsmFormat format, Burst burst, LinkChannel channel, ComplexSpan target, bool grid)
    {
        if (grid)
        {
            format.AddToGrid(burst, channel, target);
            return;
        }

        using var samples = new ComplexScratch(format.Design.Samples);
        format.Synthesize(burst, samples.Span);
        TimeDomainChannel.Add(new BurstSignal(format, burst, samples.Span), channel, 0, target);
    }

    /// <summary>Y of the only band, at the first antenna.</summary>
    public static ComplexMatrix Chips(McsmFormat format, ChipSpace space, Observation observation)
    {
        var dehopper = new Dehopper(format, space);
        var chips = new ComplexMatrix();
        if (observation.Rendering == Rendering.Grid)
        {
            dehopper.FromRendering(observation.Antennas[0].Span, chips);
            return chips;
        }

        IWaveform modem = format.Design.Modem;
        var grid = new ComplexBuffer(modem.Subcarriers * modem.Symbols);
        modem.Demodulate(observation.Antennas[0].Span, grid.Span);
        dehopper.FromWaveformGrid(grid.Span, 0, chips);
        return chips;
    }

    internal sealed record Counts
    {
        public int Sent { get; private set; }

        public int Missed { get; private set; }

        public int FalseAlarms { get; private set; }

        public int Lost { get; private set; }

        /// <summary>Wrong or invented words that were accepted.</summary>
        public int Undetected { get; private set; }

        public double FrameErrorRate => (double)Lost / Sent;

        public void Score(Dictionary<int, byte[]> sent, DecodedWord[] words)
        {
            int found = words.Count(word => sent.ContainsKey(word.Sender));
            int right = words.Count(word => word.Accepted && sent.TryGetValue(word.Sender, out byte[]? payload) && payload.AsSpan().SequenceEqual(word.Payload));
            Sent += sent.Count;
            Missed += sent.Count - found;
            FalseAlarms += words.Length - found;
            Lost += sent.Count - right;
            Undetected += words.Count(word => word.Accepted) - right;
        }
    }
}
