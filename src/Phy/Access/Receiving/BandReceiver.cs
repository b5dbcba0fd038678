using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Receives one band: detects who is active, decodes them, cancels the frames whose CRC holds, and begins again until
/// nothing new decodes. It reports the decoded frames and those that the last round still finds but cannot decode.
/// If a round decodes nothing and its fit is at odds with Y, the default receiver looks again, allowing for interference.
/// </summary>
internal sealed class BandReceiver
{
    private readonly McsmFormat _format;
    private readonly McsmReceiverOptions _options;
    private readonly int[] _senders;
    private readonly ActivityProblem _problem;
    private readonly IActivityDetector _detector;
    private readonly DataDetector _data;
    private readonly FrameCanceller? _canceller;
    private readonly CaponSpectrum? _spectrum;
    private readonly List<int> _active = [];
    private readonly List<RevealedFrame> _revealed = [];
    private readonly List<int> _decoded = [];

    /// <param name="dictionary">Any of those that it will be given.</param>
    /// <param name="senders">Those listened for, in rising order.</param>
    public BandReceiver(McsmFormat format, SpreadingDictionary dictionary, McsmReceiverOptions options, int[] senders)
    {
        (_format, _options, _senders) = (format, options, senders);
        Chips = [.. Enumerable.Range(0, options.Antennas).Select(_ => new ComplexMatrix())];
        _problem = new ActivityProblem(dictionary, Chips) { Threshold = options.Threshold };
        _detector = (ActivityDetectors.Find(options.Activity) ?? throw new ArgumentException($"No detector is named '{options.Activity}'.", nameof(options)))();
        _data = new DataDetector(format, _problem, options);
        _canceller = options.Cancels ? new FrameCanceller(format, dictionary.Space, Chips) : null;
        bool adapts = options is { Cancels: true, Data: not DataDetection.LeastSquares, Activity: ActivityDetectors.Default or ActivityDetectors.Genie };
        _spectrum = adapts ? new CaponSpectrum(_problem) : null;
    }

    /// <summary>Y at each antenna, for the caller to fill. Afterwards it holds what cancellation has left.</summary>
    public ComplexMatrix[] Chips { get; }

    /// <summary>If given, the only candidate worth iterating over, since the others' frames need not start here.</summary>
    public int? Focus { get; set; }

    /// <param name="count">The frames on this band, if that is known.</param>
    public void Receive(SpreadingDictionary dictionary, double noiseVariance, int? count, RevealedFrame[] revealed, List<DecodedWord> words)
    {
        Start(dictionary, revealed);
        int earlier = words.Count;
        while (true)
        {
            _problem.Measure(_options.EstimatesNoise ? null : noiseVariance);
            _problem.ActiveCount = _options.CountKnown ? Math.Max(0, count!.Value - (words.Count - earlier)) : null;
            Detect();
            bool interfered = Decode();
            bool again = _canceller is not null && AnyAccepted();
            for (int i = 0; i < _active.Count; i++)
            {
                if (_data.Accepted(i) || (!again && (!interfered || _options.IsGenie || _spectrum!.StandsOut(_active[i]))))
                {
                    Report(_active[i], _data.Word(i), _data.Accepted(i), words);
                }
            }

            if (!again)
            {
                return;
            }

            _canceller!.Subtract();
        }
    }

    private void Start(SpreadingDictionary dictionary, RevealedFrame[] revealed)
    {
        _problem.Dictionary = dictionary;
        _problem.Settled.Clear();
        _canceller?.Start();
        _decoded.Clear();
        _revealed.Clear();
        foreach (RevealedFrame frame in revealed)
        {
            if (dictionary.CandidateOf(frame.Signature) >= 0)
            {
                _revealed.Add(frame);
            }
        }
    }

    private void Detect()
    {
        _problem.Revealed.Clear();
        foreach (RevealedFrame frame in _revealed)
        {
            _problem.Revealed.Add(_problem.Dictionary.CandidateOf(frame.Signature));
        }

        _active.Clear();
        _detector.Detect(_problem, _active);
        _active.Sort();
        int kept = 0;
        for (int i = 0; i < _active.Count; i++)
        {
            int candidate = _active[i];
            if ((uint)candidate >= (uint)_problem.Candidates)
            {
                throw new InvalidOperationException($"The detector '{_options.Activity}' named candidate {candidate}, but they run from 0 to {_problem.Candidates - 1}.");
            }

            if ((kept == 0 || _active[kept - 1] != candidate) && !_problem.Settled.Contains(candidate))
            {
                _active[kept++] = candidate;
            }
        }

        _active.RemoveRange(kept, _active.Count - kept);
    }

    /// <summary>Tries ever dearer ways until a frame decodes. Returns whether it came to allowing for interference.</summary>
    private bool Decode()
    {
        _data.Decode(_active, _revealed);
        bool contradicted = _spectrum is not null && !AnyAccepted() && _spectrum.Contradicts(_data.Fit);

        // Offsets contradict the fit as well, but only interference fills it with false senders.
        if (!contradicted || 2 * _active.Count <= _problem.Chips)
        {
            Iterate();
        }

        if (!contradicted || AnyAccepted())
        {
            return false;
        }

        if (!_options.IsGenie)
        {
            _spectrum!.Select(_active);
        }

        _data.Decode(_active, _revealed, _spectrum);
        Iterate();
        return true;
    }

    /// <summary>Cancelling what decodes at once is cheaper than iterating, and leaves fewer senders to iterate over.</summary>
    private void Iterate()
    {
        int? only = Focus is int focus ? _active.IndexOf(focus) : null;
        if (_options.Data == DataDetection.SumProduct && _active.Count > 0 && only != -1 && (_canceller is null || !AnyAccepted()))
        {
            _data.Iterate(untilFirst: _canceller is not null, only);
        }
    }

    private bool AnyAccepted()
    {
        for (int i = 0; i < _active.Count; i++)
        {
            if (_data.Accepted(i))
            {
                return true;
            }
        }

        return false;
    }

    private void Report(int candidate, ReadOnlySpan<byte> word, bool accepted, List<DecodedWord> words)
    {
        Spreading spreading = _format.Design.Spreading;
        int signature = _problem.Dictionary.Signatures[candidate];
        long named = _format.SenderOf(signature, word);
        bool pooled = spreading.Pool is not null, exists = named < _format.Senders && _format.BandOf((int)named) == _format.BandOf(signature);
        int sender = !pooled || (accepted && exists) ? (int)named : -1;

        // A sequence from a pool may carry a second frame, so it stays in play until it yields nothing new.
        bool repeated = pooled && sender >= 0 && _decoded.Contains(sender);
        if (!pooled || sender < 0 || repeated)
        {
            _problem.Settled.Add(candidate);
        }

        if (repeated)
        {
            return;
        }

        var decoded = new DecodedWord(signature, sender, 0, word[spreading.IdentityBits..].ToArray(), accepted && sender >= 0);
        if (decoded.Accepted)
        {
            _canceller?.Add(signature, word);
            _decoded.Add(sender);
            Forget(sender);
        }

        // Under a pool, frames for other cells decode too. They are cancelled, but not reported.
        if (!pooled || sender < 0 || Array.BinarySearch(_senders, sender) >= 0)
        {
            words.Add(decoded);
        }
    }

    private void Forget(int sender)
    {
        for (int i = _revealed.Count - 1; i >= 0; i--)
        {
            if (_revealed[i].Sender == sender)
            {
                _revealed.RemoveAt(i);
            }
        }
    }
}
