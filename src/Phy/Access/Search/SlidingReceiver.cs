using NetSim.Phy.Air;

namespace NetSim.Phy.Access;

/// <summary>
/// Finds frames without being told their starts. It scans for peaks, refines each from the highest down, receives the
/// band from that start as it would a slot, cancels what decodes, and scans again until nothing new does.
/// </summary>
internal sealed class SlidingReceiver : IReceiver
{
    private const int MostRounds = 16;

    // A frame that does not decode casts peaks on other sequences too, so only the first few near it are tried.
    private const int MostTriesNearby = 4;

    private readonly McsmFormat _format;
    private readonly SearchDesign _design;
    private readonly SpreadingDictionary[] _dictionaries;
    private readonly Recording _recording;
    private readonly StartScanner _scanner;
    private readonly StartRefiner _refiner;
    private readonly BandReceiver _band;
    private readonly SampleCanceller? _canceller;
    private readonly List<Peak> _peaks = [];
    private readonly List<Peak> _tried = [];
    private readonly List<Peak> _decoded = [];
    private readonly List<DecodedWord> _heard = [];
    private readonly List<DecodedWord> _words = [];
    private readonly List<(Peak Peak, DecodedWord Word)> _undecoded = [];

    public SlidingReceiver(McsmFormat format, SearchDesign design, int[] candidates)
    {
        (_format, _design) = (format, design);
        _dictionaries = SpreadingDictionary.For(format, design.Space, candidates);
        _recording = new Recording(format, design);
        _scanner = new StartScanner(format, design, _recording);
        _refiner = new StartRefiner(format, design, _recording, _dictionaries[0]);
        _band = new BandReceiver(format, _dictionaries[0], design.Options, candidates);
        _canceller = design.Options.Cancels ? new SampleCanceller(format, design, _recording) : null;
    }

    public DecodedWord[] Receive(Observation observation)
    {
        _recording.Load(observation.Antennas);
        _canceller?.Start();
        _decoded.Clear();
        _words.Clear();
        for (int round = 0; round < MostRounds && Round(observation.NoiseVariance) && _canceller is not null; round++)
        {
            _canceller.Refit();
        }

        // Two observations may place a frame at their border a little differently, and then both report it.
        int slack = _design.AnySample ? _design.PhaseSamples : 0;
        for (int index = _words.Count - 1; index >= 0; index--)
        {
            if (_words[index].Start < -slack || _words[index].Start >= _design.Stride + slack)
            {
                _words.RemoveAt(index);
            }
        }

        foreach ((Peak peak, DecodedWord word) in _undecoded)
        {
            int start = peak.Start - _design.Lead;
            if (start >= 0 && start < _design.Stride && !IsDecoded(peak) && !MayBeLeftOver(peak))
            {
                _words.Add(word with { Start = start });
            }
        }

        return [.. _words];
    }

    /// <summary>Returns whether it decoded anything new.</summary>
    private bool Round(double noiseVariance)
    {
        int before = _decoded.Count;
        _peaks.Clear();
        _tried.Clear();
        _undecoded.Clear();
        _scanner.Scan(_dictionaries, noiseVariance, _decoded, _peaks);
        _peaks.Sort((a, b) => (b.Score, b.Start, b.Band, b.Candidate).CompareTo((a.Score, a.Start, a.Band, a.Candidate)));
        foreach (Peak peak in _peaks)
        {
            (int nearby, bool again) = (0, false);
            foreach (Peak other in _tried)
            {
                nearby += IsNear(peak, other) ? 1 : 0;
                again |= other.Candidate == peak.Candidate && (IsNear(peak, other) || IsSameFrame(peak, other));
            }

            if (!again && nearby < MostTriesNearby && !IsDecoded(peak))
            {
                _tried.Add(peak);
                Try(peak, noiseVariance, isHighest: nearby == 0);
            }
        }

        return _decoded.Count > before;
    }

    private void Try(Peak peak, double noiseVariance, bool isHighest)
    {
        SpreadingDictionary dictionary = _dictionaries[peak.Band];
        if (_refiner.Refine(dictionary, peak, noiseVariance) is not (int byCode, int byEnergy)
            || ReceiveFrom(peak, byCode, noiseVariance)
            || (byEnergy != byCode && ReceiveFrom(peak, byEnergy, noiseVariance)))
        {
            return;
        }

        // A frame that does not decode is declared only if the detector finds it too, and it is no trace of another.
        Peak refined = peak with { Start = byEnergy, Power = _refiner.Power };
        if (isHighest && Heard(dictionary.Signatures[peak.Candidate]) is { } failed && !IsDeclared(refined))
        {
            _undecoded.Add((refined, failed));
        }
    }

    /// <summary>Returns whether any frame decodes from this start. If none does, the words heard are left for the caller.</summary>
    private bool ReceiveFrom(Peak peak, int start, double noiseVariance)
    {
        SpreadingDictionary dictionary = _dictionaries[peak.Band];
        McsmLayout layout = _format.Design.Layout;
        _recording.Demodulate(start);
        _recording.Dehop(peak.Band, 0, _band.Chips);

        // A coherent receiver takes the gain to be constant over a hop, so its parts must not be scaled apart.
        bool scalable = _format.Design.Packet.Mapping.Differential || layout.Stretches.Length == layout.Hops;
        _heard.Clear();
        _band.Focus = peak.Candidate;
        _band.Receive(dictionary, scalable ? _refiner.Level(_band.Chips) : noiseVariance, null, [], _heard);
        if (!_heard.Exists(word => word.Accepted))
        {
            return false;
        }

        for (int index = _heard.Count - 1; index >= 0; index--)
        {
            if (!_heard[index].Accepted || IsReported(_heard[index].Sender, start))
            {
                _heard.RemoveAt(index);
            }
        }

        foreach (DecodedWord word in _heard)
        {
            _decoded.Add(peak with { Candidate = dictionary.CandidateOf(word.Signature), Start = start, Power = _refiner.Power });
            _words.Add(word with { Start = start - _design.Lead });
        }

        if (_heard.Count > 0)
        {
            _canceller?.Cancel(peak.Band, start, _heard);
        }

        return true;
    }

    private bool IsNear(Peak a, Peak b) => a.Band == b.Band && Math.Abs(a.Start - b.Start) <= _design.ReachRows * _design.RowSamples;

    private DecodedWord? Heard(int signature)
    {
        foreach (DecodedWord word in _heard)
        {
            if (word.Signature == signature)
            {
                return word;
            }
        }

        return null;
    }

    private bool IsDecoded(Peak peak) => Any(_decoded, peak, static (self, frame, peak) => self.IsSameFrame(frame, peak));

    private bool IsDeclared(Peak peak) => Any(_undecoded, peak, static (self, other, peak) => self.IsSameFrame(other.Peak, peak));

    private bool IsReported(int sender, int start) => Any(
        _words, (Sender: sender, Start: start - _design.Lead), static (self, word, frame) => word.Sender == frame.Sender && Math.Abs(word.Start - frame.Start) < self._design.Stride / 2);

    /// <summary>Cancellation leaves a little of a frame where its symbols meet, which other sequences pick up.</summary>
    private bool MayBeLeftOver(Peak peak) =>
        Any(_decoded, peak, static (self, cancelled, peak) => Math.Abs(peak.Start - cancelled.Start) < self._design.Stride && peak.Power < 0.01 * cancelled.Power);

    /// <summary>The test gets what it needs as arguments, since a closure would be allocated on every call.</summary>
    private bool Any<TItem, TSought>(List<TItem> items, TSought sought, Func<SlidingReceiver, TItem, TSought, bool> test)
    {
        foreach (TItem item in items)
        {
            if (test(this, item, sought))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsSameFrame(Peak a, Peak b) => a.Band == b.Band && a.Candidate == b.Candidate && Math.Abs(a.Start - b.Start) < _design.SameFrameSamples;
}
