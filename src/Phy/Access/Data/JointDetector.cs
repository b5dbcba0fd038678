using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// The detector's side of sum-product detection: from priors on the senders' bits to extrinsic ratios. Expectation
/// propagation separates the senders. Each one's gain and symbols are then inferred by a <see cref="PhaseTrellis"/> or
/// a <see cref="CoherentDemapper"/>; under coherent modulation, few senders get their exact marginals instead.
/// </summary>
internal sealed class JointDetector
{
    /// <summary>The work grows with the cube of the senders. Weaker ones beyond this many count as noise.</summary>
    public const int MostSenders = 64;

    private readonly McsmFormat _format;
    private readonly McsmLayout _layout;
    private readonly ActivityProblem _problem;
    private readonly int _frameBits;
    private readonly ExpectationPropagation _propagation;
    private readonly PhaseRamp _ramp;
    private readonly PhaseTrellis? _trellis;
    private readonly CoherentDemapper? _coherent;
    private readonly SumProduct? _exact;
    private readonly SymbolBeliefs _messages;
    private readonly SymbolBeliefs _heard;
    private readonly SymbolBeliefs _gains;
    private readonly ComplexMatrix[] _matched;
    private readonly ComplexMatrix _gram = new();
    private readonly ComplexMatrix _sequences = new();
    private readonly ComplexMatrix _filters = new();
    private readonly ComplexMatrix _turns = new();
    private readonly ComplexMatrix _row;
    private readonly Cholesky _cholesky = new();
    private readonly (int Signature, double Power, PhaseSteps Ramp)[] _senders = new (int, double, PhaseSteps)[MostSenders];
    private readonly float[] _posteriors;
    private float[] _priors = [];
    private float[] _llrs = [];
    private float[] _magnitudes = [];
    private bool _gainsKnown;

    public JointDetector(McsmFormat format, ActivityProblem problem)
    {
        (_format, _layout, _problem) = (format, format.Design.Layout, problem);
        Mapping mapping = format.Design.Packet.Mapping;
        int antennas = problem.Antennas.Length, symbols = _layout.Symbols;
        _frameBits = symbols * mapping.BitsPerSymbol;
        (_propagation, _ramp, _row, _posteriors) = (new(_layout), new(_layout), new(1, symbols), new float[_frameBits]);
        (_messages, _heard, _gains) = (new(antennas, symbols), new(antennas, symbols), new(antennas, symbols));
        _matched = [.. problem.Antennas.Select(_ => new ComplexMatrix())];
        _trellis = mapping.Differential ? new PhaseTrellis(_layout, mapping.Constellation, antennas) : null;
        _coherent = mapping.Differential ? null : new CoherentDemapper(_layout, mapping);
        _exact = mapping.Differential ? null : new SumProduct(mapping.Constellation, symbols);
    }

    /// <summary>For the caller to fill, with a ratio for each bit of every symbol.</summary>
    public Span<float> Priors(int sender) => _priors.AsSpan(sender * _frameBits, _frameBits);

    /// <summary>The result of the last <see cref="Update"/>.</summary>
    public Span<float> Llrs(int sender) => _llrs.AsSpan(sender * _frameBits, _frameBits);

    /// <param name="members">Of the LMMSE filters' fit: the senders to take jointly. All else in that fit is noise.</param>
    /// <param name="knownGains">By member; null to estimate them.</param>
    public void Start(LinearFilters linear, ReadOnlySpan<int> members, SymbolBeliefs? knownGains)
    {
        int count = members.Length;
        if (_priors.Length < count * _frameBits)
        {
            (_priors, _llrs, _magnitudes) = (new float[count * _frameBits], new float[count * _frameBits], new float[count * _layout.Stretches.Length]);
        }

        Array.Clear(_magnitudes);
        _gainsKnown = knownGains is not null;
        _messages.Reset(count);
        _heard.Reset(count);
        _gains.Reset(count);
        _sequences.Reshape(count, _problem.Chips);
        _turns.Reset(count, _layout.Symbols);
        for (int u = 0; u < count; u++)
        {
            _senders[u] = (_problem.Dictionary.Signatures[linear.Fit.Members[members[u]]], linear.Powers[members[u]], default);
            linear.Fit.MatchedFilter(members[u]).CopyTo(_sequences.Row(u));
            _messages.Variances(u).Fill((float)_senders[u].Power);
            for (int antenna = 0; knownGains is not null && antenna < _matched.Length; antenna++)
            {
                knownGains.Means[antenna].Row(members[u]).CopyTo(_gains.Means[antenna].Row(u));
                knownGains.Variances(members[u]).CopyTo(_gains.Variances(u));
            }
        }

        linear.Fit.Covariance(_gram, members);
        _cholesky.Factor(_gram);
        _cholesky.Invert(_gram);
        MatrixProducts.Multiply(_sequences, _gram, _filters);
        MatrixProducts.Correlate(_filters, _sequences, _gram);
        for (int antenna = 0; antenna < _matched.Length; antenna++)
        {
            MatrixProducts.Multiply(_filters, _problem.Antennas[antenna], _matched[antenna]);
        }
    }

    /// <summary>Finds a sender's phase ramp from decisions on its bits and a linear filter's unscrambled output.</summary>
    /// <param name="removed">The ramp that has already been taken out of that output.</param>
    public void Align(int sender, ReadOnlySpan<byte> decisions, SymbolBeliefs despread, int row, PhaseSteps removed)
    {
        if (!_gainsKnown)
        {
            _format.Map(decisions, _row.Row(0));
            _senders[sender].Ramp = removed.Plus(_ramp.Estimate(despread.Means, row, _row.Row(0)));
        }
    }

    /// <summary>The same from what the last <see cref="Update"/> heard.</summary>
    public void Align(int sender, ReadOnlySpan<byte> decisions) => Align(sender, decisions, _heard, sender, default);

    public void Update()
    {
        int count = _gram.Rows;
        _propagation.Separate(_gram, _matched, _messages, _heard);
        bool exact = _exact is not null && count > 1 && count * _frameBits <= SumProduct.MostBits * _layout.Symbols;
        for (int u = 0; u < count; u++)
        {
            _turns.Row(u).Clear();
            _turns.Row(u).Re[.._layout.Symbols].Fill(1);
            _format.Scramble(_senders[u].Signature, _turns.Row(u));
            _ramp.Apply(_senders[u].Ramp, _turns.Row(u));
            _heard.Turn(u, _turns.Row(u), back: true);
            if (_coherent is not null && !_gainsKnown)
            {
                _coherent.EstimateGains(_heard, u, Priors(u), _senders[u].Power, _gains);
            }
        }

        if (exact)
        {
            TurnGains(back: false);
            _exact!.Marginalize(_gram, _matched, _gains, _priors, _llrs);
            TurnGains(back: true);
        }

        for (int u = 0; u < count; u++)
        {
            Infer(u, exact);
            _propagation.Divide(_heard, u, _messages);
            _messages.Turn(u, _turns.Row(u));
            for (int antenna = 0; antenna < _matched.Length; antenna++)
            {
                _ramp.Apply(_senders[u].Ramp, _heard.Means[antenna].Row(u));
            }
        }
    }

    private void TurnGains(bool back)
    {
        for (int u = 0; u < _gram.Rows; u++)
        {
            _gains.Turn(u, _turns.Row(u), back);
        }
    }

    /// <summary>Leaves a sender's ratios, and its posterior moments in place of its message.</summary>
    private void Infer(int sender, bool demapped)
    {
        Span<float> priors = Priors(sender), llrs = Llrs(sender);
        if (_coherent is null)
        {
            int stretches = _layout.Stretches.Length;
            _trellis!.Run(_heard, sender, priors, _senders[sender].Power, _magnitudes.AsSpan(sender * stretches, stretches), llrs, _messages);
            return;
        }

        if (!demapped)
        {
            _coherent.Demap(_heard, _gains, sender, priors, llrs);
        }

        for (int bit = 0; bit < llrs.Length; bit++)
        {
            _posteriors[bit] = priors[bit] + llrs[bit];
        }

        _coherent.Moments(_heard, _gains, sender, _posteriors, _messages);
    }
}
