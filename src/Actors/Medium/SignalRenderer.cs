using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>Sums noise of variance 1 and every audible frame, each behind its own channel, into an observation.</summary>
internal sealed class SignalRenderer(Drop drop)
{
    private const double NoiseVariance = 1;

    private static readonly Purpose Fading = new("fading"), ReplyFading = new("fading of replies");
    private static readonly Purpose Noise = new("noise"), ReplyNoise = new("noise of replies"), GridNoise = new("noise on a grid");

    /// <param name="audible">In the order in which they are to be summed.</param>
    public Observation Render(Listen listen, ReceiverPlan receiver, ReceiverDesign design, List<Frame> audible)
    {
        var antennas = new ComplexBuffer[design.Antennas];
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            antennas[antenna] = ComplexBuffer.Rent(receiver.Values);
            FillWithNoise(listen, receiver, antenna, antennas[antenna].Span);
        }

        int[] activeCounts = design.Told.HasFlag(Knowledge.ActiveCount) ? new int[receiver.Kind.Bands] : [];
        List<RevealedFrame>? revealed = (design.Told & (Knowledge.ActiveSet | Knowledge.Channels)) != 0 ? [] : null;
        foreach (Frame frame in audible)
        {
            long start = frame.Id.Start - listen.Start;
            LinkChannel[] channels = DrawChannels(frame, listen.Node, antennas.Length);
            Add(frame, channels, receiver, start, antennas);
            if (frame.Kind == receiver.Kind.Id && frame.Id.Addressee == listen.Node)
            {
                if (activeCounts.Length > 0 && receiver.Owns(start))
                {
                    activeCounts[drop.Format(receiver.Kind).BandOf(frame.Burst.Signature)]++;
                }

                if (receiver.Stride > 0 || start == 0)
                {
                    revealed?.Add(new RevealedFrame(frame.SenderNumber, frame.Burst.Signature, (int)start, design.Told.HasFlag(Knowledge.Channels) ? channels : []));
                }
            }
        }

        return new Observation(receiver.Rendering, antennas, NoiseVariance, activeCounts, revealed is null ? [] : [.. revealed]);
    }

    /// <summary>Noise in time is indexed by the tick, so that observations that overlap see the same.</summary>
    private void FillWithNoise(Listen listen, ReceiverPlan receiver, int antenna, ComplexSpan values)
    {
        RandomKey key = drop.Key.For(receiver.Kind.IsReply ? ReplyNoise : Noise, listen.Node, antenna);
        if (receiver.Rendering == Rendering.Grid)
        {
            GaussianNoise.Fill(key.For(GridNoise, 0, listen.Start), 0, NoiseVariance, values);
        }
        else
        {
            GaussianNoise.Fill(key, listen.Start - receiver.Lead, NoiseVariance, values);
        }
    }

    private LinkChannel[] DrawChannels(Frame frame, int listener, int antennas)
    {
        FrameKind kind = drop.Plan.Kinds[frame.Kind];
        (int sender, _, long start) = frame.Id;
        RandomKey link = drop.Key.For(kind.IsReply ? ReplyFading : Fading, Math.Min(sender, listener), Math.Max(sender, listener));
        var timing = new FrameTiming(start, drop.Plan.Seconds(start), (kind.Samples + kind.SymbolSamples - 1) / kind.SymbolSamples, kind.SymbolSamples);
        var offsets = new LinkOffsets(Math.Sqrt(NoiseVariance * drop.EsN0(kind, sender)), frame.Offsets.Phase, frame.Offsets.Delay, frame.Offsets.Shift);
        var channels = new LinkChannel[antennas];
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            channels[antenna] = drop.Plan.Fading.Draw(link, antenna, timing, offsets);
        }

        return channels;
    }

    private void Add(Frame frame, LinkChannel[] channels, ReceiverPlan receiver, long start, ComplexBuffer[] antennas)
    {
        FrameFormat format = drop.Format(drop.Plan.Kinds[frame.Kind]);
        if (receiver.Rendering == Rendering.Grid)
        {
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                format.AddToGrid(frame.Burst, channels[antenna], antennas[antenna].Span);
            }

            return;
        }

        using var signal = new SynthesizedFrame(format, frame.Burst);
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            TimeDomainChannel.Add(signal, channels[antenna], start + receiver.Lead, antennas[antenna].Span);
        }
    }

    private readonly ref struct SynthesizedFrame : ITransmittedSignal
    {
        private readonly FrameFormat _format;
        private readonly Burst _burst;
        private readonly ComplexScratch _samples;

        public SynthesizedFrame(FrameFormat format, Burst burst)
        {
            (_format, _burst) = (format, burst);
            _samples = new ComplexScratch(format.Design.Samples);
            format.Synthesize(burst, _samples.Span);
        }

        public ComplexSpan Samples => _samples.Span;

        public int Reach => _format.Design.Reach;

        public void Delayed(double fraction, ComplexSpan samples) => _format.SynthesizeDelayed(_burst, fraction, samples);

        public void Dispose() => _samples.Dispose();
    }
}
