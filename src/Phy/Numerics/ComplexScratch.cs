using System.Buffers;

namespace NetSim.Phy.Numerics;

/// <summary>Pooled space with arbitrary content for the length of a <c>using</c> block. It allocates nothing.</summary>
internal readonly ref struct ComplexScratch
{
    private readonly float[] _values;

    public ComplexScratch(int length)
    {
        int stride = VectorMath.Padded(length);
        _values = ArrayPool<float>.Shared.Rent(checked((2 * stride) + VectorMath.Lanes));
        int origin = VectorLanes.FirstAligned(_values);
        Span = new ComplexSpan(_values.AsSpan(origin, length), _values.AsSpan(origin + stride, length));
    }

    public ComplexSpan Span { get; }

    public void Dispose() => ArrayPool<float>.Shared.Return(_values);
}
