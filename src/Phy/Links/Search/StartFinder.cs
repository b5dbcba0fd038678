using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Search;

/// <summary>
/// Proposes starts, the likeliest first: the peaks of the correlation with the shared pilots, each moved to where all of
/// its sender's pilots fit best. Starts are counted from the observation's nominal one. It serves one thread.
/// </summary>
internal sealed class StartFinder
{
    // A CRC can vouch for a frame that the correlation alone leaves in doubt, so weaker peaks are worth a try.
    private const double TrialRate = 0.01;

    private readonly SearchingReceiverDesign _design;
    private readonly SlidingCorrelator _correlator;
    private readonly PilotEstimator _identifier;
    private readonly PilotEstimator _fitter;
    private readonly ComplexBuffer[] _grids;
    private readonly List<(int, double)> _sender = [];
    private readonly float[] _scores;
    private readonly double _worthTrying;
    private readonly double _certain;

    public StartFinder(SearchingReceiverDesign design, Estimator estimator, int[] candidates)
    {
        _design = design;
        _correlator = new SlidingCorrelator(Frames, design.Lead + design.Length, design.Antennas);
        _identifier = new PilotEstimator(Frames.PilotModel, estimator, design.Antennas, candidates);
        _fitter = new PilotEstimator(Frames.PilotModel, estimator, design.Antennas, []);
        _grids = [.. Enumerable.Range(0, design.Antennas).Select(_ => new ComplexBuffer(Frames.GridSize))];
        _scores = new float[design.Stride + (2 * design.Overhang)];
        _certain = _correlator.Threshold(PilotSearch.FalseAlarmRate);
        _worthTrying = Frames.Packet.Crc.Bits > 0 ? _correlator.Threshold(TrialRate) : _certain;
    }

    private PlainFrameDesign Frames => _design.Slotted.Frames;

    /// <summary>Begins anew, on the samples as they are now.</summary>
    public void Scan(ComplexBuffer[] antennas, double noiseVariance) =>
        _correlator.Score(antennas, noiseVariance).Slice(_design.Lead - _design.Overhang, _scores.Length).CopyTo(_scores);

    /// <returns>Null when no peak is left. A start is certain if noise would hardly ever score as high.</returns>
    public (int Start, bool IsCertain)? Next(ComplexBuffer[] antennas, double noiseVariance)
    {
        int best = _design.Overhang % _design.Step;
        for (int index = best; index < _scores.Length; index += _design.Step)
        {
            best = _scores[index] > _scores[best] ? index : best;
        }

        float score = _scores[best];
        if (score < _worthTrying)
        {
            return null;
        }

        int width = 2 * _design.Reach;
        _scores.AsSpan(Math.Max(0, best - width)..Math.Min(_scores.Length, best + width + 1)).Clear();
        return (Refine(antennas, noiseVariance, best - _design.Overhang), score >= _certain);
    }

    /// <summary>The frame's own data limit what the correlation can resolve. Behind the demodulator only noise does.</summary>
    private int Refine(ComplexBuffer[] antennas, double noiseVariance, int peak)
    {
        if (_design.Reach == 0)
        {
            return peak;
        }

        _sender.Clear();
        Estimate(_identifier, antennas, noiseVariance, peak);
        if (_identifier.Found.Count == 0)
        {
            return peak;
        }

        _sender.Add((_identifier.Found[0].Sender, 1));
        (int best, double least) = (peak, double.PositiveInfinity);
        int step = Math.Max(1, (int)(Frames.SampleRate / Frames.Bandwidth / 4));
        for (int start = peak - (_design.Reach / step * step); start <= peak + _design.Reach; start += step)
        {
            Try(start);
        }

        while (step > 1)
        {
            int centre = best;
            step = (step + 1) / 2;
            Try(Math.Max(centre - step, peak - _design.Reach));
            Try(Math.Min(centre + step, peak + _design.Reach));
        }

        return best;

        void Try(int start)
        {
            Estimate(_fitter, antennas, noiseVariance, start);
            double misfit = _fitter.Misfit();
            (best, least) = misfit < least ? (start, misfit) : (best, least);
        }
    }

    private void Estimate(PilotEstimator estimator, ComplexBuffer[] antennas, double noiseVariance, int start)
    {
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            Frames.Waveform.Demodulate(antennas[antenna].Span.Slice(_design.Lead + start, Frames.Samples), _grids[antenna].Span);
        }

        estimator.Estimate(_grids, noiseVariance, _sender);
    }
}
