using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Cancels frames that start at different times. Those that start together are fitted on their own grid by a
/// <see cref="FrameCanceller"/>, and the fit is modulated again and subtracted from the samples.
/// </summary>
internal sealed class SampleCanceller
{
    private readonly McsmFormat _format;
    private readonly SearchDesign _design;
    private readonly Recording _recording;
    private readonly ComplexMatrix[] _chips;
    private readonly ComplexMatrix[] _change;
    private readonly FrameCanceller _canceller;
    private readonly List<Group> _groups = [];
    private readonly byte[] _word;
    private int _count;

    public SampleCanceller(McsmFormat format, SearchDesign design, Recording recording)
    {
        (_format, _design, _recording) = (format, design, recording);
        (_chips, _change) = (Matrices(), Matrices());
        _canceller = new FrameCanceller(format, design.Space, _chips);
        _word = new byte[format.Design.Packet.PayloadBits];
    }

    public void Start() => _count = 0;

    public void Cancel(int band, int start, List<DecodedWord> words)
    {
        for (int i = 0; i < _count; i++)
        {
            _groups[i].IsStale |= Math.Abs(_groups[i].Start - start) < _design.Stride;
        }

        if (_count == _groups.Count)
        {
            _groups.Add(new Group(Matrices()));
        }

        Group group = _groups[_count++];
        (group.Band, group.Start) = (band, start);
        group.Words.Clear();
        group.Words.AddRange(words);
        foreach (ComplexMatrix fit in group.Fits)
        {
            fit.Reset(_design.Space.Chips, _format.Design.Layout.Symbols);
        }

        Fit(group);
    }

    /// <summary>Fits those frames again that others were in the way of.</summary>
    public void Refit()
    {
        for (int i = 0; i < _count; i++)
        {
            if (_groups[i].IsStale)
            {
                Fit(_groups[i]);
            }
        }
    }

    private void Fit(Group group)
    {
        group.IsStale = false;
        _recording.Demodulate(group.Start);
        _recording.Dehop(group.Band, 0, _chips);
        for (int antenna = 0; antenna < _chips.Length; antenna++)
        {
            _change[antenna].CopyFrom(_chips[antenna]);
            _chips[antenna].AddScaled(1, group.Fits[antenna]);
        }

        _canceller.Start();
        foreach (DecodedWord word in group.Words)
        {
            _format.WriteWord(word.Sender, word.Payload, _word);
            _canceller.Add(word.Signature, _word);
        }

        _canceller.Subtract();
        for (int antenna = 0; antenna < _chips.Length; antenna++)
        {
            _change[antenna].AddScaled(-1, _chips[antenna]);
            group.Fits[antenna].AddScaled(1, _change[antenna]);
            _recording.Subtract(group.Band, group.Start, antenna, _change[antenna]);
        }
    }

    private ComplexMatrix[] Matrices() => [.. Enumerable.Range(0, _design.Antennas).Select(_ => new ComplexMatrix())];

    /// <param name="Fits">What has been subtracted at each antenna.</param>
    private sealed record Group(ComplexMatrix[] Fits)
    {
        public List<DecodedWord> Words { get; } = [];

        public int Band { get; set; }

        public int Start { get; set; }

        public bool IsStale { get; set; }
    }
}
