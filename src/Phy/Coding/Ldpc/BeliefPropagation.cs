using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>Decodes an LDPC word by a flooding or layered schedule, sixteen checks at a time, until all checks hold.</summary>
internal sealed class BeliefPropagation<TRule> : IDecoder
    where TRule : struct, ICheckRule
{
    // Lanes without an edge see a bit that is surely 0, and no message can change so great a ratio.
    private const float SurelyZero = 1e30f;

    private readonly LdpcCode _code;
    private readonly EdgeGroups _checks;
    private readonly Vector512<float>[] _channel;
    private readonly Vector512<float>[] _posterior;
    private readonly Vector512<float>[] _messages;
    private readonly Vector512<float>[] _incoming;
    private readonly TRule _rule;

    public BeliefPropagation(LdpcCode code, TRule rule)
    {
        _code = code;
        _rule = rule;
        _checks = code.Layered ? code.Graph.Layers : code.Graph.Checks;
        _channel = new Vector512<float>[code.Graph.PaddedColumns / VectorMath.Lanes];
        _posterior = new Vector512<float>[_channel.Length + 1];
        _posterior[^1] = Vector512.Create(SurelyZero);
        _messages = new Vector512<float>[_checks.Vectors + 1];
        _incoming = new Vector512<float>[code.Graph.Checks.Degrees.Max()];
    }

    public bool Converged { get; private set; }

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data) => Decode(llrs, data, []);

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic)
    {
        Load(llrs);

        // A word that arrives intact needs no iteration, unless the checks' opinion of it is asked for.
        Converged = extrinsic.IsEmpty && ChecksHold();
        for (int iteration = 0; iteration < _code.Iterations && !Converged; iteration++)
        {
            UpdateChecks();
            if (!_code.Layered)
            {
                UpdateVariables();
            }

            Converged = ChecksHold();
        }

        Span<float> posterior = VectorLanes.Floats(_posterior);
        ReadOnlySpan<int> positions = _code.DataPositions;
        for (int i = 0; i < positions.Length; i++)
        {
            data[i] = posterior[positions[i]] < 0 ? (byte)1 : (byte)0;
        }

        if (!extrinsic.IsEmpty)
        {
            StoreExtrinsic(extrinsic);
        }
    }

    private void Load(ReadOnlySpan<float> llrs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, _code.CodedBits);
        for (int v = 0; v < _channel.Length; v++)
        {
            _channel[v] = VectorLanes.Limit(VectorLanes.Load(llrs, v * VectorMath.Lanes), _rule.Limit);
        }

        foreach (int position in _code.ZeroPositions)
        {
            VectorLanes.Floats(_channel)[position] = SurelyZero;
        }

        _channel.CopyTo(_posterior, 0);
        Array.Clear(_messages);
    }

    private void UpdateChecks()
    {
        EdgeGroups checks = _checks;
        Span<float> posterior = VectorLanes.Floats(_posterior);
        int first = 0;
        foreach (int degree in checks.Degrees)
        {
            Span<Vector512<float>> incoming = _incoming.AsSpan(0, degree), messages = _messages.AsSpan(first, degree);
            for (int edge = 0; edge < incoming.Length; edge++)
            {
                incoming[edge] = checks.Gather(posterior, first + edge) - messages[edge];
            }

            _rule.Update(incoming, messages);
            if (_code.Layered)
            {
                for (int edge = 0; edge < incoming.Length; edge++)
                {
                    checks.Scatter(incoming[edge] + messages[edge], posterior, first + edge);
                }
            }

            first += degree;
        }
    }

    private void UpdateVariables()
    {
        EdgeGroups variables = _code.Graph.Variables;
        Span<float> messages = VectorLanes.Floats(_messages);
        for (int group = 0, vector = 0; group < _channel.Length; group++)
        {
            Vector512<float> sum = _channel[group];
            for (int end = vector + variables.Degrees[group]; vector < end; vector++)
            {
                sum += variables.Gather(messages, vector);
            }

            _posterior[group] = sum;
        }
    }

    private bool ChecksHold()
    {
        EdgeGroups checks = _code.Graph.Checks;
        Span<float> posterior = VectorLanes.Floats(_posterior);
        int vector = 0;
        foreach (int degree in checks.Degrees)
        {
            ulong failed = 0;
            for (int end = vector + degree; vector < end; vector++)
            {
                failed ^= Vector512.LessThan(checks.Gather(posterior, vector), Vector512<float>.Zero).ExtractMostSignificantBits();
            }

            if (failed != 0)
            {
                return false;
            }
        }

        return true;
    }

    private void StoreExtrinsic(Span<float> extrinsic)
    {
        for (int v = 0; v < _channel.Length; v++)
        {
            VectorLanes.Store(_posterior[v] - _channel[v], extrinsic, v * VectorMath.Lanes);
        }

        foreach (int position in _code.ZeroPositions)
        {
            extrinsic[position] = _rule.Limit;
        }
    }
}
