using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

/// <summary>
/// Finds who sent, with which frequency offset and over which channel, from superposed pilots. Senders are added
/// strongest first, and all channels are fitted anew after each. It serves one thread.
/// </summary>
internal sealed class PilotEstimator
{
    private const int OffsetSteps = 2;

    private readonly PilotModel _model;
    private readonly int[] _candidates;
    private readonly PilotSearch _search;
    private readonly PilotFit _fit;
    private readonly int _mostSenders;
    private readonly List<SenderEstimate> _found = [];
    private readonly List<SenderEstimate> _spare = [];
    private readonly List<(int Sender, double Uncancelled)> _pending = [];
    private readonly ComplexBuffer _grid;
    private readonly ComplexMatrix _scratch = new();
    private double _noiseVariance;

    public PilotEstimator(PilotModel model, Estimator estimator, int antennas, int[] candidates)
    {
        (_model, _candidates) = (model, candidates);
        _search = new PilotSearch(model, antennas, Math.Max(1, candidates.Length));
        _fit = new PilotFit(model, estimator, antennas);
        _mostSenders = Math.Max(2, model.Pilots / (2 * model.SearchedModes));
        _grid = new ComplexBuffer(model.Points);
    }

    public IReadOnlyList<SenderEstimate> Found => _found;

    /// <summary>The variance of what the pilots hold beyond noise and the senders found, such as a foreign frame.</summary>
    public double Unexplained { get; private set; }

    /// <summary>Whether data that leak into the pilots matter beside the noise, so that cancelling them would help.</summary>
    public bool IsLimitedByData => _fit.MeanLeak > 0.1 * _noiseVariance;

    /// <param name="grids">The demodulator's output at each antenna, less whatever data have been cancelled.</param>
    /// <param name="certain">Senders known to be there, with the share of each one's data that is still in the grids.</param>
    public void Estimate(ComplexBuffer[] grids, double noiseVariance, List<(int Sender, double Uncancelled)> certain)
    {
        Start(grids, noiseVariance, certain);
        if (!_search.FindsOffsets && _pending.Count > 0)
        {
            AddAllPending();
        }

        while (AddStrongest())
        {
            Fit();
        }

        if (_search.FindsOffsets && _found.Count > 1)
        {
            foreach (SenderEstimate sender in _found)
            {
                SearchAgain(sender);
            }
        }

        DropInsignificant();
    }

    /// <summary>What the last fit left of the pilots, in units of their expected variance.</summary>
    public double Misfit() => _fit.WeightedEnergy(_fit.Residual);

    /// <param name="earlier">An earlier result, which is overwritten and returned; null for a new one.</param>
    public LinkChannel Channel(SenderEstimate sender, int antenna, LinkChannel? earlier = null) =>
        _model.Channel(sender.Coefficients.Row(antenna).Slice(0, _fit.Modes), sender.Offset, earlier);

    /// <summary>The power, in a grid point, of the part of a sender's signal that its estimate gets wrong.</summary>
    public double ErrorPower(SenderEstimate sender)
    {
        // The mean over the frame of (2 pi t)^2, with t counted from its middle, turns an offset's error into one of phase.
        double turning = sender.OffsetVariance * Math.Pow(2 * Math.PI * _model.FrameLength, 2) / 12;
        return (sender.Error + (sender.Power * Math.Min(turning, 1))) * _model.PointEnergy;
    }

    private void Start(ComplexBuffer[] grids, double noiseVariance, List<(int, double)> certain)
    {
        _noiseVariance = noiseVariance;
        for (int antenna = 0; antenna < grids.Length; antenna++)
        {
            ComplexSpan observed = _fit.Observed.Row(antenna), grid = grids[antenna].Span;
            for (int row = 0; row < _model.Rows.Length; row++)
            {
                (observed.Re[row], observed.Im[row]) = (grid.Re[_model.Rows[row]], grid.Im[_model.Rows[row]]);
            }
        }

        _spare.AddRange(_found);
        _found.Clear();
        _pending.Clear();
        _pending.AddRange(certain);
        _fit.Fit(_found, noiseVariance);
    }

    private void AddAllPending()
    {
        double power = PowerOf(_fit.WeightedEnergy(_fit.Observed) * _fit.MeanVariance, _model.Rows.Length) / _pending.Count;
        foreach ((int sender, double uncancelled) in _pending)
        {
            Add(sender, 0, power, true, uncancelled);
        }

        _pending.Clear();
        Fit();
        if (_found.Count > 1)
        {
            Fit();
        }
    }

    private bool AddStrongest()
    {
        (int best, double bestEnergy, double bestOffset) = (-1, -1, 0);
        bool loaded = false;
        foreach ((int sender, _) in _pending)
        {
            Consider(sender, 0);
        }

        for (int i = 0; i < _candidates.Length && _found.Count + _pending.Count < _mostSenders; i++)
        {
            if (!IsFound(_candidates[i]))
            {
                Consider(_candidates[i], _search.Threshold * _fit.MeanVariance);
            }
        }

        if (best < 0)
        {
            return false;
        }

        int index = _pending.Count - 1;
        while (index >= 0 && _pending[index].Sender != best)
        {
            index--;
        }

        Add(best, bestOffset, PowerOf(bestEnergy, _model.SearchedModes), index >= 0, index >= 0 ? _pending[index].Uncancelled : 1);
        _pending.RemoveRange(Math.Max(index, 0), index >= 0 ? 1 : 0);
        return true;

        void Consider(int sender, double threshold)
        {
            if (!loaded)
            {
                _search.Load(_fit.Residual);
                loaded = true;
            }

            (double energy, double offset) = _search.Peak(sender);
            (best, bestEnergy, bestOffset) = energy >= threshold && energy > bestEnergy ? (sender, energy, offset) : (best, bestEnergy, bestOffset);
        }
    }

    private bool IsFound(int sender)
    {
        foreach (SenderEstimate found in _found)
        {
            if (found.Sender == sender)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A channel's power from the energy of its pilots and of the noise in as many dimensions at each antenna.</summary>
    private double PowerOf(double energy, int dimensions) =>
        Math.Max((energy / _fit.Observed.Rows) - (dimensions * _fit.MeanVariance), _fit.MeanVariance) / _model.Pilots;

    private void Add(int sender, double offset, double power, bool isCertain, double uncancelled)
    {
        SenderEstimate estimate = _spare.Count > 0 ? _spare[^1] : new SenderEstimate();
        _spare.Remove(estimate);
        (estimate.Sender, estimate.Offset, estimate.OffsetVariance) = (sender, offset, 0);
        (estimate.Power, estimate.IsCertain, estimate.Uncancelled) = (power, isCertain, uncancelled);
        UpdateResponses(estimate);
        _found.Add(estimate);
    }

    private void UpdateResponses(SenderEstimate sender) => _model.Responses(sender.Sender, sender.Offset, _fit.Modes, _grid.Span, sender.Responses, _scratch);

    private void Fit()
    {
        _fit.Fit(_found, _noiseVariance);
        bool refine = _search.FindsOffsets && _model.Statistics is { Doppler: 0, RedrawnPerSymbol: false };
        for (int step = 0; refine && step < OffsetSteps; step++)
        {
            foreach (SenderEstimate sender in _found)
            {
                _fit.RefineOffset(sender);
                UpdateResponses(sender);
            }

            _fit.Fit(_found, _noiseVariance);
        }
    }

    /// <summary>The first search for a sender's offset saw the weaker senders as noise. This one has them taken out.</summary>
    private void SearchAgain(SenderEstimate sender)
    {
        _scratch.CopyFrom(_fit.Residual);
        for (int antenna = 0; antenna < _scratch.Rows; antenna++)
        {
            RowKernels.AddScaled(_scratch.Row(antenna), 1, sender.Fitted.Row(antenna));
        }

        _search.Load(_scratch);
        double offset = _search.Peak(sender.Sender).Offset;
        if (Math.Abs(offset - sender.Offset) * _model.FrameLength > 0.25)
        {
            sender.Offset = offset;
            UpdateResponses(sender);
            Fit();
        }
    }

    /// <summary>
    /// A sender may have passed the test on the strength of another that was found later, or of a foreign frame. Such
    /// a one explains little in the joint fit, measured against what the fit leaves.
    /// </summary>
    private void DropInsignificant()
    {
        while (true)
        {
            double excess = ResidualExcess();
            Unexplained = (excess - 1) * _fit.MeanVariance;
            (SenderEstimate? weakest, double least) = (null, _search.Threshold * excess);
            foreach (SenderEstimate sender in _found)
            {
                double energy = sender.IsCertain || (_found.Count == 1 && excess == 1) ? least : _fit.WeightedEnergy(sender.Fitted);
                (weakest, least) = energy < least ? (sender, energy) : (weakest, least);
            }

            if (weakest is null)
            {
                return;
            }

            _found.Remove(weakest);
            _spare.Add(weakest);
            Fit();
        }
    }

    /// <summary>The residual's variance over the expected one; 1 unless it is more than four deviations above that.</summary>
    private double ResidualExcess()
    {
        int antennas = _fit.Observed.Rows, freedom = antennas * (_model.Rows.Length - (_found.Count * _model.SearchedModes));
        double ratio = freedom < 4 ? 1 : _fit.WeightedEnergy(_fit.Residual) / freedom;
        return ratio > 1 + (4 * Math.Sqrt(_model.NoiseExcess / Math.Max(freedom, 1))) ? ratio : 1;
    }
}
