using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links;

/// <summary>A frame without spreading: one packet and its pilots on the grid of any waveform.</summary>
internal sealed class PlainFrameDesign : FrameDesign
{
    private const double LeastNoiseCorrelation = 1e-8;

    private readonly Lazy<GridMatrix?> _noiseColour;
    private readonly Lazy<PilotModel> _pilotModel;

    public PlainFrameDesign(PacketDesign packet, IWaveform waveform, double sampleRate, PilotPlan pilots, ChannelStatistics statistics, Margins margins = default)
    {
        (Packet, Waveform, SampleRate, Statistics) = (packet, waveform, sampleRate, statistics);
        Layout = new FrameLayout(waveform, packet, pilots, margins);
        _noiseColour = new(() => waveform.NoiseCovariance(LeastNoiseCorrelation) is { } covariance ? GridMatrix.From(covariance) : null);
        _pilotModel = new(() => new PilotModel(waveform, Layout, statistics, NoiseColour));
    }

    public PacketDesign Packet { get; }

    public IWaveform Waveform { get; }

    public FrameLayout Layout { get; }

    public ChannelStatistics Statistics { get; }

    /// <summary>The covariance of white noise of variance 1 behind the demodulator; null if it is white there too.</summary>
    public GridMatrix? NoiseColour => _noiseColour.Value;

    public PilotModel PilotModel => _pilotModel.Value;

    public override int PayloadBits => Packet.PayloadBits;

    public override double SampleRate { get; }

    public override int Samples => Waveform.Samples;

    public override int Reach => Waveform.Reach;

    public override int SymbolSamples => Waveform.SymbolSamples * (Waveform.IsRealValued ? 2 : 1);

    public override double SentSymbols => Layout.SentSymbols;

    public override double Energy => Waveform.Energy * SentSymbols / GridSize;

    public override double Bandwidth => SampleRate * Waveform.Subcarriers / Waveform.CoreSamples;

    public override int GridSize => Layout.Points;

    public override bool GridIsExact(double leastDelay, double greatestDelay, bool wholeSampleDelays) =>
        Waveform.IsDiagonal(leastDelay, greatestDelay, wholeSampleDelays);

    public override FrameFormat Draw(RandomKey key, int senders) => new PlainFrameFormat(this, Packet.Draw(key));

    /// <summary>The samples that a receiver needs before and after the frame.</summary>
    public int MarginFor(Equalizer equalizer) => equalizer == Equalizer.OverlapSave ? ((OverlapSaveModem)Waveform).Margin : 0;

    /// <summary>The demodulator's output for one antenna of an observation, however it was rendered.</summary>
    /// <param name="start">Where the frame nominally starts among the samples.</param>
    public void Demodulate(Observation observation, int antenna, ComplexSpan grid, int start = 0)
    {
        ComplexSpan values = observation.Antennas[antenna].Span;
        if (observation.Rendering == Rendering.Grid)
        {
            values.CopyTo(grid);
        }
        else
        {
            Waveform.Demodulate(values.Slice(start, Samples), grid.Slice(0, GridSize));
        }
    }
}
