using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links.Search;

/// <summary>
/// Finds frames in a stretch of samples and hands each to the slotted receiver. A frame whose CRC holds is subtracted
/// from the samples, and the search begins again, so frames that overlap in part are decoded one after the other.
/// </summary>
internal sealed class SearchingReceiver : IReceiver
{
    // More than a stretch of a few frames' length can hold and still be decoded.
    private const int MostAttempts = 64;

    private readonly SearchingReceiverDesign _design;
    private readonly PlainFrameFormat _format;
    private readonly IPlainReceiver _slotted;
    private readonly StartFinder? _finder;
    private readonly bool _cancels;
    private readonly ComplexBuffer[] _slot;
    private readonly ComplexBuffer _opposite;
    private readonly ModulatedGrid _oppositeSignal;
    private readonly List<DecodedWord> _words = [];
    private readonly List<RevealedFrame> _onAir = [];
    private readonly List<int> _tried = [];
    private Observation? _untold;

    public SearchingReceiver(SearchingReceiverDesign design, PlainFrameFormat format, int[] candidates)
    {
        (_design, _format, _cancels) = (design, format, design.Cancels && candidates.Length > 1);
        _slotted = design.Slotted.CreatePlain(format, candidates);
        _finder = design.Slotted.Settings.Estimator is { } estimator ? new StartFinder(design, estimator, candidates) : null;
        _slot = [.. Enumerable.Range(0, design.Antennas).Select(_ => new ComplexBuffer(design.Slotted.Lead + design.Slotted.Length))];
        _opposite = new ComplexBuffer(format.Design.GridSize);
        _oppositeSignal = new ModulatedGrid(format.Design.Waveform, _opposite);
    }

    public DecodedWord[] Receive(Observation observation)
    {
        _words.Clear();
        _onAir.Clear();
        _onAir.AddRange(observation.Revealed);
        Restart(observation);
        for (int attempt = 0; attempt < MostAttempts + observation.Revealed.Length && Next(observation) is (int start, bool isCertain); attempt++)
        {
            if (Decode(observation, start, isCertain))
            {
                Restart(observation);
            }
        }

        for (int index = _words.Count - 1; index >= 0; index--)
        {
            if (_words[index].Start < -_design.Margin || _words[index].Start >= _design.Stride + _design.Margin)
            {
                _words.RemoveAt(index);
            }
        }

        return [.. _words];
    }

    private static double Power(RevealedFrame frame) => LinkChannel.PowerOf(frame.Channels) / frame.Channels.Length;

    private void Restart(Observation observation)
    {
        _tried.Clear();
        _finder?.Scan(observation.Antennas, observation.NoiseVariance);
    }

    private (int Start, bool IsCertain)? Next(Observation observation)
    {
        if (_finder is not null)
        {
            return _finder.Next(observation.Antennas, observation.NoiseVariance);
        }

        RevealedFrame? strongest = null;
        foreach (RevealedFrame frame in _onAir)
        {
            bool isOpen = frame.Start >= -_design.Overhang && frame.Start < _design.Stride + _design.Overhang && !_tried.Contains(frame.Start);
            strongest = isOpen && (strongest is null || Power(frame) > Power(strongest)) ? frame : strongest;
        }

        _tried.Add(strongest?.Start ?? 0);
        return strongest is null ? null : (strongest.Start, true);
    }

    /// <returns>Whether anything was subtracted. A frame found again in what its first subtraction left is subtracted again.</returns>
    private bool Decode(Observation observation, int start, bool isCertain)
    {
        bool hasCrc = _format.Design.Packet.Crc.Bits > 0, cancelled = false;
        ReadOnlySpan<Attempt> found = _slotted.Decode(Slot(observation, start), []);
        for (int index = 0; index < found.Length; index++)
        {
            // A peak vouches for the strongest sender only: a frame that covers some of the pilots can pass for further ones.
            Attempt word = found[index];
            if ((hasCrc && word.Accepted) || (isCertain && (index == 0 || _finder is null)))
            {
                Record(word, start);
            }

            if (word.Accepted && _cancels)
            {
                Cancel(word, start, observation.Antennas);
                cancelled = true;
            }
        }

        return cancelled;
    }

    private Observation Slot(Observation observation, int start)
    {
        for (int antenna = 0; antenna < _slot.Length; antenna++)
        {
            observation.Antennas[antenna].Span.Slice(_design.Lead + start - _design.Slotted.Lead, _slot[antenna].Length).CopyTo(_slot[antenna].Span);
        }

        if (_onAir.Count > 0)
        {
            return ToldSlot(observation, start);
        }

        return _untold = _untold?.NoiseVariance == observation.NoiseVariance ? _untold : new Observation(Rendering.Samples, _slot, observation.NoiseVariance, [], []);
    }

    /// <summary>A receiver that is told of frames with other starts counts their mean power over this frame as noise.</summary>
    private Observation ToldSlot(Observation observation, int start)
    {
        double interference = _onAir.Where(frame => frame.Start != start)
            .Sum(frame => Power(frame) * Math.Max(0, 1 - ((double)Math.Abs(frame.Start - start) / _design.FrameSamples)));
        RevealedFrame[] together = [.. _onAir.Where(frame => frame.Start == start).Select(frame => frame with { Start = 0 })];
        return new Observation(Rendering.Samples, _slot, observation.NoiseVariance + interference, [], together);
    }

    /// <summary>A sender's frames cannot overlap, so of two such words only one is kept: the first, unless only the second is accepted.</summary>
    private void Record(Attempt word, int start)
    {
        int apart = Math.Max((_design.FrameSamples + 1) / 2, _design.FrameSamples - (2 * _design.Margin));
        for (int index = 0; index < _words.Count; index++)
        {
            if (_words[index].Sender == word.Sender && Math.Abs(_words[index].Start - start) < apart)
            {
                _words[index] = word.Accepted && !_words[index].Accepted ? word.ToWord(start) : _words[index];
                return;
            }
        }

        _words.Add(word.ToWord(start));
    }

    private void Cancel(Attempt word, int start, ComplexBuffer[] antennas)
    {
        ComplexSpan grid = _opposite.Span;
        grid.Clear();
        _format.Build(word.Sender, word.Payload, grid);
        for (int point = 0; point < grid.Length; point++)
        {
            (grid.Re[point], grid.Im[point]) = (-grid.Re[point], -grid.Im[point]);
        }

        _oppositeSignal.Modulate();
        LinkChannel[] channels = ((CoherentReceiver)_slotted).FrontEnd.Find(word.Sender)!.Paths;
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            TimeDomainChannel.Add(_oppositeSignal, channels[antenna], _design.Lead + start, antennas[antenna].Span);
        }

        for (int index = _onAir.Count - 1; index >= 0; index--)
        {
            if (_onAir[index].Sender == word.Sender && _onAir[index].Start == start)
            {
                _onAir.RemoveAt(index);
            }
        }
    }
}
