using System.Runtime.InteropServices;
using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links;

/// <summary>
/// Equalizes, demaps and decodes each sender, strongest first, with the others as interference. A frame whose CRC
/// holds is subtracted, and those that failed get another try (successive interference cancellation).
/// </summary>
internal sealed class CoherentReceiver : IPlainReceiver
{
    private readonly PlainFrameFormat _format;
    private readonly ReceiverSettings _settings;
    private readonly int _candidates;
    private readonly ILinearEqualizer _equalizer;
    private readonly GaussianMessages _messages;
    private readonly GridDemapper _demapper;
    private readonly PacketDecoder _decoder;
    private readonly float[] _llrs;
    private readonly float[] _extrinsic;
    private readonly byte[] _previous;
    private readonly List<Attempt> _attempts = [];
    private readonly List<byte[]> _payloads = [];
    private readonly List<GridSender> _tried = [];

    public CoherentReceiver(PlainFrameFormat format, ReceiverSettings settings, int[] candidates)
    {
        PlainFrameDesign design = format.Design;
        (_format, _settings, _candidates) = (format, settings, candidates.Length);
        FrontEnd = new GridFrontEnd(design, settings, candidates);
        _equalizer = CreateEqualizer(design, settings, FrontEnd.Model);
        _messages = new GaussianMessages(design.GridSize);
        _demapper = new GridDemapper(design.Layout, design.Packet.Mapping);
        _decoder = format.Codec.CreateDecoder();
        (_llrs, _extrinsic) = (new float[design.Packet.SentBits], new float[design.Packet.SentBits]);
        _previous = new byte[design.PayloadBits];
    }

    public GridFrontEnd FrontEnd { get; }

    public static ILinearEqualizer CreateEqualizer(PlainFrameDesign design, ReceiverSettings settings, GridModel shape) => settings.Equalizer == Equalizer.OverlapSave
        ? new OverlapSaveEqualizer((OverlapSaveModem)design.Waveform, design.MarginFor(settings.Equalizer))
        : new LinearEqualizer(settings, shape);

    public ReadOnlySpan<Attempt> Decode(Observation observation, ReadOnlySpan<Burst> known)
    {
        FrontEnd.Start(observation, known);
        return DecodeAll();
    }

    /// <summary>Decodes the senders that <see cref="FrontEnd"/> holds. The payloads are overwritten by the next call.</summary>
    public ReadOnlySpan<Attempt> DecodeAll()
    {
        _attempts.Clear();
        _tried.Clear();
        while (StrongestUntried() is { } sender)
        {
            int place = PlaceOf(sender.Number);
            bool accepted = Decode(sender, _payloads[place]);
            _attempts[place] = new Attempt(sender.Number, _payloads[place], accepted);
            _tried.Add(sender);
            if (accepted && _settings.Cancellation && _candidates > 1)
            {
                Cancel(sender, _payloads[place]);
            }
        }

        return CollectionsMarshal.AsSpan(_attempts);
    }

    private GridSender? StrongestUntried()
    {
        GridSender? strongest = null;
        foreach (GridSender sender in FrontEnd.Model.Senders)
        {
            strongest = !sender.IsKnown && !_tried.Contains(sender) && !(strongest?.Power >= sender.Power) ? sender : strongest;
        }

        return strongest;
    }

    /// <summary>A sender's second try takes the place of its first.</summary>
    private int PlaceOf(int sender)
    {
        for (int index = 0; index < _attempts.Count; index++)
        {
            if (_attempts[index].Sender == sender)
            {
                return index;
            }
        }

        if (_payloads.Count == _attempts.Count)
        {
            _payloads.Add(new byte[_previous.Length]);
        }

        _attempts.Add(default);
        return _attempts.Count - 1;
    }

    private void Cancel(GridSender sender, byte[] payload)
    {
        _format.Build(sender.Number, payload, sender.Mean.Span);
        GridFrontEnd.MarkKnown(sender);
        _tried.Clear();
        if (FrontEnd.GainsFromData)
        {
            FrontEnd.Refine();
        }
    }

    private bool Decode(GridSender sender, byte[] payload)
    {
        bool cancels = _settings.SoftCancellation && !FrontEnd.Model.IsFreeOfInterference([sender]);
        bool hasCrc = _format.Design.Packet.Crc.Bits > 0, accepted;
        int pass = 1;
        for (; ; pass++)
        {
            _equalizer.Equalize(FrontEnd.Model, [sender], _messages);
            _demapper.Demap(_messages, _llrs, pass == 1 ? [] : _extrinsic);
            bool refines = FrontEnd.GainsFromData, last = pass == _settings.OuterIterations || !(cancels || refines);
            accepted = last ? _decoder.Decode(_llrs, payload) : _decoder.Decode(_llrs, payload, _extrinsic);
            if (last || (hasCrc ? accepted : pass > 1 && payload.AsSpan().SequenceEqual(_previous)))
            {
                break;
            }

            payload.CopyTo(_previous, 0);
            FeedBack(sender, cancels, refines);
        }

        if (pass > 1)
        {
            FrontEnd.Forget(sender);
        }

        return accepted;
    }

    /// <summary>The estimator gets all that is known of the data, the equalizer only what the code adds to its own output.</summary>
    private void FeedBack(GridSender sender, bool cancels, bool refines)
    {
        if (refines)
        {
            for (int bit = 0; bit < _llrs.Length; bit++)
            {
                _llrs[bit] += _extrinsic[bit];
            }

            _demapper.Remap(_llrs, sender);
            FrontEnd.Refine();
            FrontEnd.Forget(sender);
        }

        if (cancels)
        {
            _demapper.Remap(_extrinsic, sender);
        }
    }
}
