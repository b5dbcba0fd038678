using System.Buffers;

namespace NetSim.Phy.Numerics;

/// <summary>Pooled space with arbitrary content for the length of a <c>using</c> block. It allocates nothing.</summary>
internal readonly ref struct Scratch<T>(int length)
    where T : unmanaged
{
    private readonly T[] _values = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _values.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_values);
}
