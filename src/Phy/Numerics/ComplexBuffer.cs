using System.Buffers;

namespace NetSim.Phy.Numerics;

/// <summary>Storage for a <see cref="ComplexSpan"/>, either its own or rented from the shared pool.</summary>
internal sealed partial class ComplexBuffer
{
    private readonly bool _rented;
    private readonly int _origin;
    private float[] _values;

    /// <summary>Allocates zeros.</summary>
    public ComplexBuffer(int length)
        : this(new float[checked(2 * length)], length, rented: false)
    {
    }

    private ComplexBuffer(float[] values, int length, bool rented)
    {
        _values = values;
        _rented = rented;
        _origin = rented ? VectorLanes.FirstAligned(values) : 0;
        Length = length;
    }

    public static ComplexBuffer Empty { get; } = new(0);

    public int Length { get; }

    public Span<float> Re => _values.AsSpan(_origin, Length);

    public Span<float> Im => _values.AsSpan(_origin + Length, Length);

    public ComplexSpan Span => new(Re, Im);

    /// <summary>Rents storage with arbitrary content. Its last user calls <see cref="Release"/>.</summary>
    public static ComplexBuffer Rent(int length) => new(ArrayPool<float>.Shared.Rent(checked((2 * length) + VectorMath.Lanes)), length, rented: true);

    /// <summary>Gives rented storage back; any later access throws.</summary>
    public void Release()
    {
        if (_rented && _values.Length > 0)
        {
            ArrayPool<float>.Shared.Return(_values);
            _values = [];
        }
    }
}
