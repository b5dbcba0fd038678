using System.Numerics;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links;

/// <summary>Turns an observation into the model that equalizers work on: the grid, who sent, and their matrices.</summary>
internal sealed class GridFrontEnd
{
    private readonly PlainFrameDesign _design;
    private readonly int[] _candidates;
    private readonly bool _alwaysSent;
    private readonly int _lead;
    private readonly PilotEstimator? _estimator;
    private readonly List<GridSender> _pool = [];
    private readonly List<(int Sender, double Uncancelled)> _certain = [];
    private readonly ComplexBuffer[] _cleaned;
    private readonly ComplexBuffer _data;

    public GridFrontEnd(PlainFrameDesign design, ReceiverSettings settings, int[] candidates)
    {
        (_design, _candidates, _alwaysSent, _lead) = (design, candidates, settings.AlwaysSent, design.MarginFor(settings.Equalizer));
        Model = new GridModel(design.Waveform.Subcarriers, design.GridSize, settings.Antennas, design.Layout.HasRealData, design.NoiseColour);
        _estimator = settings.Estimator is { } estimator ? new PilotEstimator(design.PilotModel, estimator, settings.Antennas, candidates) : null;
        _cleaned = [.. Model.Received.Select(grid => new ComplexBuffer(grid.Length))];
        _data = new ComplexBuffer(Model.PaddedPoints);
    }

    public GridModel Model { get; }

    /// <summary>Whether <see cref="Refine"/> would give better channels once the data are known.</summary>
    public bool GainsFromData => _estimator?.IsLimitedByData ?? false;

    /// <param name="known">Frames that are in the observation and whose content the receiver knows, such as its own.</param>
    public void Start(Observation observation, ReadOnlySpan<Burst> known)
    {
        Model.Senders.Clear();
        (Model.NoiseVariance, Model.ModelError, Model.Samples) = ((float)observation.NoiseVariance, 0, observation.Antennas);
        for (int antenna = 0; antenna < Model.Antennas; antenna++)
        {
            _design.Demodulate(observation, antenna, Model.Received[antenna].Span, _lead);
        }

        if (_estimator is null)
        {
            TakeRevealed(observation.Revealed);
        }
        else
        {
            EstimateFromPilots(known);
        }

        foreach (Burst burst in known)
        {
            if (Find(burst.Signature) is { } sender)
            {
                burst.Symbols.Span.CopyTo(sender.Mean.Span);
                MarkKnown(sender);
            }
        }

        if (!known.IsEmpty && GainsFromData)
        {
            Refine();
        }
    }

    /// <summary>Estimates anew, with the senders' expected data taken out of the pilots. That may bring weaker senders to light.</summary>
    public void Refine()
    {
        _certain.Clear();
        for (int antenna = 0; antenna < Model.Antennas; antenna++)
        {
            Model.Received[antenna].Span.CopyTo(_cleaned[antenna].Span);
        }

        foreach (GridSender sender in Model.Senders)
        {
            _data.Span.Clear();
            double variance = 0;
            foreach (int point in _design.Layout.DataPoints)
            {
                (_data.Re[point], _data.Im[point]) = (sender.Mean.Re[point], sender.Mean.Im[point]);
                variance += sender.Variance[point];
            }

            for (int antenna = 0; antenna < Model.Antennas; antenna++)
            {
                sender.Channels[antenna].MultiplyAdd(_data.Span, -1, _cleaned[antenna].Span);
            }

            // Even known data are cancelled only as well as the channel was estimated.
            _certain.Add((sender.Number, Math.Min(1, (variance / _design.Packet.Symbols) + (sender.ErrorPower / (sender.Power + sender.ErrorPower)))));
        }

        Estimate(_cleaned);
    }

    /// <summary>Takes a sender's mean for the frame that it sent.</summary>
    public static void MarkKnown(GridSender sender)
    {
        Array.Clear(sender.Variance);
        sender.IsKnown = true;
    }

    /// <summary>Leaves nothing known of a sender's frame but its pilots.</summary>
    public void Forget(GridSender sender)
    {
        sender.Mean.Span.Clear();
        _design.Layout.PlacePilots(sender.Number, sender.Mean.Span);
        _design.Layout.DataVariance.CopyTo(sender.Variance, 0);
        sender.IsKnown = false;
    }

    public GridSender? Find(int number)
    {
        foreach (GridSender sender in Model.Senders)
        {
            if (sender.Number == number)
            {
                return sender;
            }
        }

        return null;
    }

    private GridSender Add(int number)
    {
        if (_pool.Count == Model.Senders.Count)
        {
            _pool.Add(new GridSender(Model.Points, Model.Antennas));
        }

        GridSender sender = _pool[Model.Senders.Count];
        (sender.Number, sender.ErrorPower) = (number, 0);
        Forget(sender);
        Model.Senders.Add(sender);
        return sender;
    }

    private void EstimateFromPilots(ReadOnlySpan<Burst> known)
    {
        _certain.Clear();
        foreach (int candidate in _alwaysSent ? _candidates : [])
        {
            _certain.Add((candidate, 1));
        }

        foreach (Burst burst in known)
        {
            if (!_certain.Contains((burst.Signature, 1)))
            {
                _certain.Add((burst.Signature, 1));
            }
        }

        Estimate(Model.Received);
    }

    private void Estimate(ComplexBuffer[] grids)
    {
        _estimator!.Estimate(grids, Model.NoiseVariance, _certain);
        double error = _estimator.Unexplained;
        for (int index = 0; index < _estimator.Found.Count; index++)
        {
            SenderEstimate estimate = _estimator.Found[index];
            GridSender sender = Find(estimate.Sender) ?? Add(estimate.Sender);
            sender.Power = 0;
            for (int antenna = 0; antenna < Model.Antennas; antenna++)
            {
                SetChannel(sender, antenna, _estimator.Channel(estimate, antenna, sender.Paths[antenna]));
            }

            error += sender.ErrorPower = _estimator.ErrorPower(estimate);
        }

        Model.ModelError = (float)error;
    }

    private void TakeRevealed(RevealedFrame[] frames)
    {
        foreach (RevealedFrame frame in frames)
        {
            // Copies of one frame, relayed or repeated, add up as further paths do.
            GridSender? sender = Find(frame.Sender);
            bool isCopy = sender is not null;
            sender ??= Add(frame.Sender);
            sender.Power = 0;
            for (int antenna = 0; antenna < Model.Antennas; antenna++)
            {
                SetChannel(sender, antenna, frame.Start == 0 ? frame.Channels[antenna] : Delayed(frame.Channels[antenna], frame.Start), isCopy);
            }
        }
    }

    private static LinkChannel Delayed(LinkChannel channel, int start) => channel with
    {
        Paths = Array.ConvertAll(
            channel.Paths,
            path => new ChannelPath(path.Gain * Complex.FromPolarCoordinates(1, -2 * Math.PI * path.Shift * start), path.Delay + start, path.Shift)),
    };

    private void SetChannel(GridSender sender, int antenna, LinkChannel channel, bool add = false)
    {
        GridMatrix matrix = sender.Channels[antenna];
        sender.Paths[antenna] = add ? new LinkChannel([.. sender.Paths[antenna].Paths, .. channel.Paths]) : channel;
        if (!add)
        {
            matrix.Clear();
        }

        if (DiagonalGains.Holds(_design.Waveform, channel))
        {
            _data.Span.Clear();
            DiagonalGains.Fill(_design.Waveform, channel, _data.Span.Slice(0, Model.Points));
            RowKernels.AddScaled(matrix.Diagonal(0).Span, 1, _data.Span);
        }
        else
        {
            // A coefficient is left out only if it lies 30 dB below the noise.
            _design.Waveform.AddEffectiveMatrix(channel, Math.Clamp(1e-3 * Model.NoiseVariance / channel.Power, 1e-9, 1e-4), matrix);
        }

        sender.Power += matrix.MeanPower() / Model.Antennas;
    }
}
