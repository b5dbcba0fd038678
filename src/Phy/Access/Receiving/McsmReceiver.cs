using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Demodulates a slot and hands its bands, one by one, to a <see cref="BandReceiver"/>.</summary>
internal sealed class McsmReceiver : IReceiver
{
    private readonly McsmFormat _format;
    private readonly SpreadingDictionary[] _dictionaries;
    private readonly Dehopper _dehopper;
    private readonly BandReceiver _band;
    private readonly List<DecodedWord> _words = [];
    private readonly ComplexBuffer[] _demodulated;

    public McsmReceiver(McsmFormat format, ChipSpace space, McsmReceiverOptions options, int[] candidates)
    {
        _format = format;
        _dictionaries = SpreadingDictionary.For(format, space, candidates);
        _dehopper = new Dehopper(format, space);
        _band = new BandReceiver(format, _dictionaries[0], options, candidates);
        _demodulated = new ComplexBuffer[options.Antennas];
    }

    public DecodedWord[] Receive(Observation observation)
    {
        McsmDesign design = _format.Design;
        bool samples = observation.Rendering == Rendering.Samples;
        for (int antenna = 0; samples && antenna < _demodulated.Length; antenna++)
        {
            _demodulated[antenna] = ComplexBuffer.Rent(design.Modem.Subcarriers * design.Modem.Symbols);
            design.Modem.Demodulate(observation.Antennas[antenna].Span.Slice(0, design.Samples), _demodulated[antenna].Span);
        }

        _words.Clear();
        for (int band = 0; band < design.Bands; band++)
        {
            if (_dictionaries[band].Count == 0)
            {
                continue;
            }

            for (int antenna = 0; antenna < _demodulated.Length; antenna++)
            {
                if (samples)
                {
                    _dehopper.FromWaveformGrid(_demodulated[antenna].Span, band, _band.Chips[antenna]);
                }
                else
                {
                    _dehopper.FromRendering(_format.BandOfGrid(observation.Antennas[antenna].Span, band), _band.Chips[antenna]);
                }
            }

            _band.Receive(_dictionaries[band], observation.NoiseVariance, observation.ActiveCounts is [] ? null : observation.ActiveCounts[band], observation.Revealed, _words);
        }

        for (int antenna = 0; samples && antenna < _demodulated.Length; antenna++)
        {
            _demodulated[antenna].Release();
        }

        return [.. _words];
    }
}
