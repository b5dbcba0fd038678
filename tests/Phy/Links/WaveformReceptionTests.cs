using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links;

public sealed class WaveformReceptionTests
{
    private static readonly Numerology Band = new(16, 16, 15e3);
    private static readonly FadingModel Echoes = new DelayDopplerPaths(8, 1.6, 0, Redraw.Frame, 1);

    private static readonly Dictionary<string, WaveformDesign> Waveforms = new()
    {
        ["ofdm"] = new CpOfdm(Band, 0),
        ["zp-ofdm"] = new ZpOfdm(Band, 4),
        ["windowed-ofdm"] = new WindowedOfdm(Band, 2, 2, overlapping: false),
        ["uf-ofdm"] = new UfOfdm(Band, 4, UfOfdm.HalfSine(3)),
        ["qam-fbmc"] = new Fbmc(Band, new Gaussian(1), offsetQam: false),
        ["oqam-fbmc"] = new Fbmc(Band, new Phydyas(4), offsetQam: true),
        ["overlap-save"] = new OverlapSaveFbmc(Band, new Phydyas(4), 2, 3),
        ["gfdm"] = new Gfdm(Band, new Gaussian(1), 2),
        ["cp-fbmc"] = new CpFbmc(Band, new Gaussian(1), 2),
    };

    public static TheoryData<string> Names => [.. Waveforms.Keys];

    /// <summary>A ratio L that is right about itself is wrong with the chance 1 / (1 + exp |L|).</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Soft_bits_predict_their_own_errors(string name)
    {
        var bench = new LinkBench(Waveforms[name], Plain(256, Constellation.Qpsk), Echoes);
        Equalizer[] equalizers = name == "overlap-save" ? [Equalizer.OverlapSave] : [Equalizer.OneTap, Equalizer.ZeroForcing, Equalizer.WindowedMmse, Equalizer.Mmse];
        Slot[] slots = [.. Enumerable.Range(0, 24).Select(slot => bench.Send(slot, 1, new Sending(0, 5, 0.3, name == "overlap-save" ? 0 : 0.2 / 16)))];
        (float[] llrs, byte[] sent) = (new float[256], new byte[256]);
        (GaussianMessages messages, GridDemapper demapper) = (new(bench.Design.GridSize), new(bench.Design.Layout, bench.Design.Packet.Mapping));
        foreach (Equalizer equalizer in equalizers)
        {
            var settings = new ReceiverSettings { Equalizer = equalizer };
            var frontEnd = new GridFrontEnd(bench.Design, settings, [0]);
            ILinearEqualizer linear = CoherentReceiver.CreateEqualizer(bench.Design, settings, frontEnd.Model);
            (double predicted, int wrong) = (0, 0);
            foreach (Slot slot in slots)
            {
                frontEnd.Start(bench.WithMargins(slot.Observation, equalizer), []);
                linear.Equalize(frontEnd.Model, [Assert.Single(frontEnd.Model.Senders)], messages);
                demapper.Demap(messages, llrs, []);
                bench.Format.Codec.Encode(slot.Payloads[0], sent);
                predicted += llrs.Sum(llr => 1 / (1 + Math.Exp(Math.Abs(llr))));
                wrong += llrs.Where((llr, bit) => (llr < 0 ? 1 : 0) != sent[bit]).Count();
            }

            AssertCount(predicted, wrong);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Frames_arrive_through_echoes_and_offsets_that_are_estimated(string name)
    {
        WaveformDesign waveform = Waveforms[name];
        var pilots = new PilotPlan(64, waveform.IsRealValued ? PilotPattern.Mixed : PilotPattern.Scattered, Irregular: true);
        var bench = new LinkBench(waveform, Coded(200, Constellation.Qam16), Echoes, pilots, ChannelStatistics.Of(Echoes, -1, 1, 0.15 / 16));
        var settings = new ReceiverSettings { Estimator = Estimator.Mmse, Equalizer = name == "overlap-save" ? Equalizer.OverlapSave : Equalizer.Mmse };
        Assert.Equal(0, bench.Errors(settings, 4, new Sending(0, 30, 0.4, -0.08 / 16)).Frames);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void Oqam_in_noise_errs_as_often_as_one_carrier_does(int bits)
    {
        Constellation points = new[] { Constellation.Bpsk, Constellation.Qpsk, Constellation.Psk8, Constellation.Qam16, Constellation.Qam64 }.Single(one => one.BitsPerSymbol == bits);
        int Errors(WaveformDesign waveform) =>
            new LinkBench(waveform, Plain(960, points), FadingModel.None).Errors(new ReceiverSettings { Equalizer = Equalizer.OneTap }, 20, new Sending(0, 3 * (bits - 1), Phase: 1)).Bits;
        AssertCount(Errors(OneCarrier), Errors(Waveforms["oqam-fbmc"]), Math.Sqrt(2));
    }
}
