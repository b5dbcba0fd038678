using System.Numerics;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>Gathers the truth about one observation, and hands over only the part that its receiver has asked to be told.</summary>
internal sealed class Revelation(Drop drop)
{
    private readonly List<(Arrival Arrival, LinkChannel[] Channels)> _frames = [];
    private readonly List<(int Branch, double Variance, LinkChannel[] Channels)> _amplifiedNoise = [];
    private Scene _scene = null!;
    private Knowledge _told;
    private int[] _activeCounts = [];
    private double _meanEsN0;

    private ReceiverPlan Receiver => _scene.Receiver;

    public void Start(Scene scene)
    {
        (_scene, _meanEsN0) = (scene, 0);
        _told = Receiver.Design?.Told ?? (NeedsChannels(scene.Standing!) ? Knowledge.Channels : Knowledge.ActiveSet);
        _activeCounts = _told.HasFlag(Knowledge.ActiveCount) ? new int[Receiver.Kind.Bands] : [];
        _frames.Clear();
        _amplifiedNoise.Clear();
    }

    /// <param name="channels">Those that a frame meant for the listener met, one for each antenna.</param>
    public void Add(in Audible heard, LinkChannel[] channels)
    {
        Frame frame = heard.Frame;
        if (_told == Knowledge.None || (Receiver.Stride == 0 && heard.Start != 0))
        {
            return;
        }

        _meanEsN0 += heard.EsN0;
        if (frame.Repetition is not { } repetition)
        {
            AddCopy(new Arrival(frame.Id, frame.SenderNumber, frame.Burst.Signature, frame.Headers, 0, frame.Digest), heard, null, channels);
            return;
        }

        foreach ((Arrival original, LinkChannel? before) in repetition.Copies)
        {
            AddCopy(original, heard, before, channels);
        }

        if (repetition.NoiseVariance > 0)
        {
            _amplifiedNoise.Add((heard.Branch, repetition.NoiseVariance, channels));
        }
    }

    public Observation ToObservation(ComplexBuffer[] antennas)
    {
        double noiseVariance = 1;
        foreach ((int branch, double variance, LinkChannel[] channels) in _amplifiedNoise)
        {
            if (Receiver.WhitensNoise)
            {
                Whiten(antennas, branch * channels.Length, variance, channels);
            }
            else if (_told.HasFlag(Knowledge.Channels))
            {
                noiseVariance += variance * channels.Sum(LinkChannels.Power) / antennas.Length;
            }
        }

        RevealedFrame[] revealed = (_told & (Knowledge.ActiveSet | Knowledge.Channels)) == 0 ? []
            : [.. _frames.Select(frame => new RevealedFrame(frame.Arrival.SenderNumber, frame.Arrival.Signature, (int)frame.Arrival.Start, frame.Channels))];
        return new Observation(_scene.Rendering, antennas, noiseVariance, _activeCounts, revealed);
    }

    /// <summary>Noise outside the signal's band does not count, as if the relay filtered it out.</summary>
    /// <param name="power">The mean of |y|^2 over the samples.</param>
    public RawSignal ToSignal(ComplexBuffer samples, double power)
    {
        double noise = 1 + _amplifiedNoise.Sum(carried => carried.Variance * LinkChannels.Power(carried.Channels[0]));
        double inBand = Receiver.Kind.Bandwidth / drop.Plan.Time.SampleRate;
        Copy[] copies = [.. _frames.Select(frame => new Copy(frame.Arrival, frame.Channels.FirstOrDefault()))];
        return new RawSignal(samples, Math.Max(power - ((1 - inBand) * noise), inBand * noise), (_meanEsN0 * Receiver.Kind.SamplePower) + inBand, noise, copies);
    }

    private bool NeedsChannels(StandingListen listen) =>
        drop.Plan.GroupOf(listen.Node).Spec.Scheme == RelayScheme.ComputeAndForward
        || listen.Sources.Any(source => source.Decoders.Any(decoder => decoder.Receiver.Design!.Told.HasFlag(Knowledge.Channels)));

    private int IndexOf(FrameId id) => _frames.FindIndex(frame => frame.Arrival.Id == id);

    private void AddCopy(Arrival original, in Audible heard, LinkChannel? before, LinkChannel[] channels)
    {
        int index = heard.Branch == 0 ? -1 : IndexOf(original.Id);
        if (index < 0)
        {
            index = _frames.Count;
            _frames.Add((original with { Start = heard.Start }, _told.HasFlag(Knowledge.Channels) ? [.. Enumerable.Repeat(LinkChannels.Silent, Receiver.Branches * channels.Length)] : []));
            if (_activeCounts.Length > 0 && Receiver.Owns(heard.Start))
            {
                _activeCounts[drop.Format(Receiver.Kind).BandOf(original.Signature)]++;
            }
        }

        for (int antenna = 0; antenna < channels.Length && _told.HasFlag(Knowledge.Channels); antenna++)
        {
            _frames[index].Channels[(heard.Branch * channels.Length) + antenna] = before is null ? channels[antenna] : LinkChannels.Cascade(before, channels[antenna], Receiver.Kind.Waveform!);
        }
    }

    /// <summary>The same noise of the relay reaches every antenna: C = I + v h h^H. Samples and channels are multiplied by its inverse root.</summary>
    private void Whiten(ComplexBuffer[] antennas, int first, double variance, LinkChannel[] channels)
    {
        Complex[][] root = AntennaWhitening.Root(channels.Length, (a, b) => (a == b ? 1 : 0) + (variance * LinkChannels.Correlation(channels[a], channels[b])));
        AntennaWhitening.Apply(root, antennas.AsSpan(first, channels.Length));
        foreach ((_, LinkChannel[] told) in _frames)
        {
            for (int antenna = 0; antenna < channels.Length; antenna++)
            {
                Complex[] row = root[antenna];
                told[first + antenna] = LinkChannels.Sum(row.Select((entry, other) => ((other == row.Length - 1 ? 1 : -entry) / row[^1], told[first + other])));
            }
        }
    }
}
