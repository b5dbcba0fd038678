using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Generalised joint channel decoding and network coding: <see cref="PairSumProduct"/> on both terminals' words at once,
/// deciding the XOR only at the end. A QPSK symbol ties two positions of the words together, so its table of sixteen pairs
/// is a node of the graph too and takes part in every iteration. That makes priors from outer iterations needless.
/// </summary>
internal sealed class Gjcnc : IPairDecoder
{
    private static readonly Vector128<float> BothZero = Vector128.Create(1, PairBelief.Least, PairBelief.Least, PairBelief.Least);

    private readonly PacketDesign _design;
    private readonly LdpcCode _code;
    private readonly PairSumProduct _graph;
    private readonly int _width;

    // For each sent bit, its position in the code word; the padding has none.
    private readonly int[] _positions;

    // The likelihoods. For QPSK, a vector over the second bits' pair for each of the first bits' four.
    private readonly Vector128<float>[] _tables;
    private readonly byte[] _xor;
    private readonly byte[] _word;

    /// <param name="codec">Of an LDPC code with the sum-product rule, on BPSK or QPSK.</param>
    public Gjcnc(PacketCodec codec)
    {
        _design = codec.Design;
        _code = (LdpcCode)_design.Code;
        _width = _design.Mapping.BitsPerSymbol;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(_width, 2);
        _graph = new PairSumProduct(_code.Graph.Matrix, _code.Layered);
        _positions = codec.Order.ToArray();
        _tables = new Vector128<float>[_design.Symbols * Pairs / 4];
        _xor = new byte[_code.CodedBits];
        _word = new byte[_code.DataBits];
    }

    private int Pairs => 1 << (2 * _width);

    public PairVerdict Decode(ReadOnlySpan<float> likelihoods, ReadOnlySpan<float> priors, Span<byte> payload, Span<float> extrinsic)
    {
        Load(likelihoods);
        _graph.Reset();
        bool converged = false;
        for (int iteration = 0; iteration < _code.Iterations && !converged; iteration++)
        {
            if (iteration == 0 || _width == 2)
            {
                Demap();
            }

            _graph.Iterate();
            converged = DecideXor();
        }

        for (int i = 0; i < _word.Length; i++)
        {
            _word[i] = _xor[_code.DataPositions[i]];
        }

        _word.AsSpan(0, _design.PayloadBits).CopyTo(payload);
        if (!extrinsic.IsEmpty)
        {
            StoreExtrinsic(extrinsic);
        }

        return PairVerdict.Of(_design.Crc, _word, converged);
    }

    /// <summary>Turns a QPSK pair's bits a0 a1 b0 b1 into a0 b0 a1 b1, and back.</summary>
    private int ByPosition(int pair) => _width == 1 ? pair : (pair & 9) | ((pair & 4) >> 1) | ((pair & 2) << 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<float> likelihoods)
    {
        Span<float> tables = MemoryMarshal.Cast<Vector128<float>, float>(_tables.AsSpan());
        ArgumentOutOfRangeException.ThrowIfNotEqual(likelihoods.Length, tables.Length);
        for (int start = 0, pairs = Pairs; start < tables.Length; start += pairs)
        {
            ReadOnlySpan<float> values = likelihoods.Slice(start, pairs);
            float greatest = Greatest(values);
            for (int pair = 0; pair < pairs; pair++)
            {
                tables[start + ByPosition(pair)] = values[pair] - greatest;
            }
        }

        for (int start = 0; start < tables.Length; start += VectorMath.Lanes)
        {
            VectorLanes.Store(Vector512.MaxNative(VectorMath.Exp(VectorLanes.Load(tables, start)), Vector512.Create(PairBelief.Least)), tables, start);
        }
    }

    private static float Greatest(ReadOnlySpan<float> values)
    {
        float greatest = values[0];
        foreach (float value in values)
        {
            greatest = Math.Max(greatest, value);
        }

        return greatest;
    }

    private Vector128<float> FromCode(int sentBit) => sentBit < _positions.Length ? _graph.Extrinsic[_positions[sentBit]] : BothZero;

    private void Demap()
    {
        Vector128<float>[] intrinsic = _graph.Intrinsic;
        for (int bit = 0; bit < _positions.Length; bit += _width)
        {
            if (_width == 1)
            {
                intrinsic[_positions[bit]] = _tables[bit];
                continue;
            }

            ReadOnlySpan<Vector128<float>> table = _tables.AsSpan(2 * bit, 4);
            Vector128<float> first = FromCode(bit), second = FromCode(bit + 1);
            intrinsic[_positions[bit]] = PairBelief.Normalised(Vector128.Create(Dot(table[0], second), Dot(table[1], second), Dot(table[2], second), Dot(table[3], second)));
            if (bit + 1 < _positions.Length)
            {
                intrinsic[_positions[bit + 1]] = PairBelief.Normalised((table[0] * first[0]) + (table[1] * first[1]) + (table[2] * first[2]) + (table[3] * first[3]));
            }
        }

        foreach (int position in _code.ZeroPositions)
        {
            intrinsic[position] = BothZero;
        }
    }

    private static float Dot(Vector128<float> a, Vector128<float> b)
    {
        Vector128<float> terms = a * b;
        return terms[0] + terms[1] + (terms[2] + terms[3]);
    }

    /// <returns>Whether the XOR is a code word.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DecideXor()
    {
        for (int column = 0; column < _xor.Length; column++)
        {
            _xor[column] = PairBelief.Xor(_graph.Intrinsic[column] * _graph.Extrinsic[column]);
        }

        return _code.Graph.Matrix.IsCodeWord(_xor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreExtrinsic(Span<float> extrinsic)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(extrinsic.Length, 4 * _tables.Length);
        foreach (int position in _code.ZeroPositions)
        {
            _graph.Extrinsic[position] = BothZero;
        }

        for (int symbol = 0, pairs = Pairs; symbol < _design.Symbols; symbol++)
        {
            Span<float> values = extrinsic.Slice(symbol * pairs, pairs);
            Vector128<float> first = FromCode(symbol * _width), last = FromCode((symbol * _width) + _width - 1);
            for (int pair = 0; pair < pairs; pair++)
            {
                values[ByPosition(pair)] = _width == 1 ? first[pair] : first[pair >> 2] * last[pair & 3];
            }

            float greatest = Greatest(values);
            foreach (ref float value in values)
            {
                value /= greatest;
            }
        }

        for (int start = 0; start < extrinsic.Length; start += VectorMath.Lanes)
        {
            VectorLanes.Store(VectorMath.Log(VectorLanes.Load(extrinsic, start)), extrinsic, start);
        }
    }
}
