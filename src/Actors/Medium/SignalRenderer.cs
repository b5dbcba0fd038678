using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>Sums noise of variance 1 and every audible frame, each behind its own channel, into an observation.</summary>
internal sealed class SignalRenderer(Drop drop)
{
    private const double NoiseVariance = 1;

    private static readonly Purpose Noise = new("noise"), ReplyNoise = new("noise of replies"), GridNoise = new("noise on a grid"), WeakNoise = new("weak frames"), WeakBand = new("band of weak frames");

    private readonly Revelation _revelation = new(drop);

    public Reception Render(Scene scene, Arrival[] arrivals)
    {
        ReceiverPlan receiver = scene.Receiver;
        var antennas = new ComplexBuffer[receiver.Branches * receiver.Antennas];
        for (int index = 0; index < antennas.Length; index++)
        {
            antennas[index] = receiver.Design is null ? new ComplexBuffer(receiver.Length) : ComplexBuffer.Rent(receiver.Values(scene.Rendering));
        }

        double interference = FillBackground(scene, antennas);
        _revelation.Start(scene);
        foreach (Audible heard in scene.Audible)
        {
            if (heard.IsMeant)
            {
                _revelation.Add(heard, Add(scene, heard, antennas));
            }
        }

        return receiver.Design is null
            ? new Reception(scene.Listen, arrivals, null, [], interference) { Signal = _revelation.ToSignal(antennas[0], Power(antennas[0].Span)) }
            : new Reception(scene.Listen, arrivals, _revelation.ToObservation(antennas), [], interference) { Foreign = interference > 0 ? Overhearing.Foreign(scene) : null };
    }

    private static double Power(ComplexSpan values)
    {
        double sum = 0;
        for (int index = 0; index < values.Length; index++)
        {
            sum += (values.Re[index] * values.Re[index]) + (values.Im[index] * values.Im[index]);
        }

        return sum / values.Length;
    }

    /// <summary>Overwrites the antennas with noise and interference, and gives the ratio of their powers within the band.</summary>
    private double FillBackground(Scene scene, ComplexBuffer[] antennas)
    {
        if (scene.Weak.Count == 0 && scene.Audible.TrueForAll(static heard => heard.IsMeant))
        {
            for (int index = 0; index < antennas.Length; index++)
            {
                FillWithNoise(scene, index, antennas[index].Span);
            }

            return 0;
        }

        Array.ForEach(antennas, antenna => antenna.Span.Clear());
        foreach (Audible heard in scene.Audible.Where(heard => !heard.IsMeant))
        {
            Add(scene, heard, antennas);
        }

        AddWeak(scene, antennas);
        double power = 0;
        using var noise = new ComplexScratch(antennas[0].Length);
        for (int index = 0; index < antennas.Length; index++)
        {
            power += Power(antennas[index].Span) / antennas.Length;
            FillWithNoise(scene, index, noise.Span);
            Elementwise.AddScaled(1, noise.Span, antennas[index].Span);
        }

        return power / NoiseVariance * (scene.Rendering == Rendering.Grid ? 1 : drop.Plan.Time.SampleRate / scene.Receiver.Kind.Bandwidth);
    }

    /// <summary>Noise in time is indexed by the tick, so that observations that overlap see the same.</summary>
    private void FillWithNoise(Scene scene, int index, ComplexSpan values)
    {
        (int branch, int antenna) = Math.DivRem(index, scene.Receiver.Antennas);
        RandomKey key = drop.Key.For(scene.Receiver.Kind.IsReply ? ReplyNoise : Noise, scene.Listen.Node, antenna);
        if (scene.Rendering == Rendering.Grid)
        {
            GaussianNoise.Fill(key.For(GridNoise, 0, scene.StartOf(branch)), 0, NoiseVariance, values);
        }
        else
        {
            GaussianNoise.Fill(key, scene.StartOf(branch) - scene.Receiver.Lead, NoiseVariance, values);
        }
    }

    private void AddWeak(Scene scene, ComplexBuffer[] antennas)
    {
        foreach (var block in scene.Weak.GroupBy(weak => (weak.Key.Branch, weak.Key.Kind, weak.Key.Block), weak => (weak.Key.Band, EsN0: NoiseVariance * weak.Value)))
        {
            FrameKind kind = drop.Plan.Kinds[block.Key.Kind];
            long start = block.Key.Block * kind.Samples;
            for (int antenna = 0; antenna < scene.Receiver.Antennas; antenna++)
            {
                RandomKey key = drop.Key.For(WeakNoise, scene.Listen.Node, antenna).For(WeakBand, kind.Id, scene.StartOf(block.Key.Branch) + start);
                ComplexSpan target = antennas[(block.Key.Branch * scene.Receiver.Antennas) + antenna].Span;
                BandNoise.Add(drop.Format(kind), [.. block], key, scene.Rendering, start + scene.Receiver.Lead, target);
            }
        }
    }

    /// <summary>Adds a frame to the antennas of its branch, and gives the channels that it met.</summary>
    private LinkChannel[] Add(Scene scene, in Audible heard, ComplexBuffer[] antennas)
    {
        (Frame frame, ReceiverPlan receiver) = (heard.Frame, scene.Receiver);
        FrameKind kind = drop.Plan.Kinds[frame.Kind];
        RandomKey link = LinkChannels.KeyOf(drop, kind, frame.Id.Sender, scene.Listen.Node);
        FrameTiming timing = LinkChannels.TimingOf(drop, kind, frame.Id.Start);
        var offsets = new LinkOffsets(Math.Sqrt(NoiseVariance * heard.EsN0), frame.Offsets.Phase, frame.Offsets.Delay + heard.Flight, frame.Offsets.Shift);
        var channels = new LinkChannel[receiver.Antennas];
        for (int antenna = 0; antenna < channels.Length; antenna++)
        {
            channels[antenna] = drop.Plan.Fading.Draw(link, antenna, timing, offsets);
        }

        FrameFormat format = drop.Format(kind);
        ReadOnlySpan<ComplexBuffer> branch = antennas.AsSpan(heard.Branch * channels.Length, channels.Length);
        if (scene.Rendering == Rendering.Grid)
        {
            for (int antenna = 0; antenna < channels.Length; antenna++)
            {
                format.AddToGrid(frame.Burst, channels[antenna], branch[antenna].Span);
            }
        }
        else if (frame.Repetition is { InSamples: true })
        {
            AddInTime(new SampledSignal(frame.Burst.Symbols.Span, kind.Waveform!, format.Design.Reach), channels, heard.Start + receiver.Lead, branch);
        }
        else
        {
            using var signal = new SynthesizedFrame(format, frame.Burst);
            AddInTime(signal, channels, heard.Start + receiver.Lead, branch);
        }

        return channels;
    }

    private static void AddInTime<TSignal>(TSignal signal, LinkChannel[] channels, long start, ReadOnlySpan<ComplexBuffer> antennas)
        where TSignal : ITransmittedSignal, allows ref struct
    {
        for (int antenna = 0; antenna < channels.Length; antenna++)
        {
            TimeDomainChannel.Add(signal, channels[antenna], start, antennas[antenna].Span);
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
