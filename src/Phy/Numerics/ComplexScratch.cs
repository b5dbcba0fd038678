using System.Buffers;

namespace NetSim.Phy.Numerics;

/// <summary>Pooled space with arbitrary content for the length of a <c>using</c> block. It allocates nothing.</summary>
internal readonly ref struct ComplexScratch(int length)
{
    private readonly float[] _values = ArrayPool<float>.Shared.Rent(checked(2 * length));

    public ComplexSpan Span => new(_values.AsSpan(0, length), _values.AsSpan(length, length));

    public void Dispose() => ArrayPool<float>.Shared.Return(_values);
}
