using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// A dense single-precision matrix that keeps its storage when it changes shape. Each row is filled up with zeros to
/// whole vectors; the kernels rely on those zeros and keep them.
/// </summary>
internal sealed class ComplexMatrix
{
    private float[] _values = [];
    private int _origin;

    public ComplexMatrix()
    {
    }

    /// <summary>Allocates zeros.</summary>
    public ComplexMatrix(int rows, int columns) => Reset(rows, columns);

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The length of a row with its padding.</summary>
    public int Stride { get; private set; }

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int index = Index(row, column);
            return new Complex(_values[index], _values[index + Stride]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            int index = Index(row, column);
            _values[index] = (float)value.Real;
            _values[index + Stride] = (float)value.Imaginary;
        }
    }

    /// <summary>A row with its padding, so <see cref="Stride"/> long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexSpan Row(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        ref float first = ref First(row);
        return new ComplexSpan(MemoryMarshal.CreateSpan(ref first, Stride), MemoryMarshal.CreateSpan(ref Unsafe.Add(ref first, Stride), Stride));
    }

    /// <summary>A row's first real part. Its imaginary parts lie one stride on, and the next row two. Unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float First(int row) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), _origin + (2 * row * Stride));

    /// <summary>Takes a new shape and fills it with zeros.</summary>
    public void Reset(int rows, int columns)
    {
        Reshape(rows, columns);
        Values().Clear();
    }

    /// <summary>Takes a new shape with arbitrary content, for a caller that overwrites all of it, padding included.</summary>
    public void Reshape(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        (Rows, Columns, Stride) = (rows, columns, VectorMath.Padded(columns));
        int needed = checked((2 * rows * Stride) + VectorMath.Lanes);
        if (_values.Length < needed)
        {
            _values = GC.AllocateUninitializedArray<float>((int)Math.Clamp(_values.Length * 3L / 2, needed, Array.MaxLength));
        }

        _origin = VectorLanes.FirstAligned(_values);
    }

    public void SetIdentity(int size, double diagonal = 1)
    {
        Reset(size, size);
        AddToDiagonal(diagonal);
    }

    public void CopyFrom(ComplexMatrix source)
    {
        Reshape(source.Rows, source.Columns);
        source.Values().CopyTo(Values());
    }

    /// <summary>Becomes the conjugate transpose of another matrix.</summary>
    public void SetAdjoint(ComplexMatrix source)
    {
        Reset(source.Columns, source.Rows);
        for (int row = 0; row < Rows; row++)
        {
            ComplexSpan target = Row(row);
            source.CopyColumn(row, target);
            foreach (ref float im in target.Im[..Columns])
            {
                im = -im;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, ComplexSpan destination)
    {
        Span<float> re = destination.Re[..Rows], im = destination.Im[..Rows];
        for (int row = 0, index = Rows > 0 ? Index(0, column) : 0; row < re.Length; row++, index += 2 * Stride)
        {
            (re[row], im[row]) = (_values[index], _values[index + Stride]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumn(int column, ComplexSpan source)
    {
        Span<float> re = source.Re[..Rows], im = source.Im[..Rows];
        for (int row = 0, index = Rows > 0 ? Index(0, column) : 0; row < re.Length; row++, index += 2 * Stride)
        {
            (_values[index], _values[index + Stride]) = (re[row], im[row]);
        }
    }

    /// <summary>Adds a multiple of a matrix of the same shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddScaled(double factor, ComplexMatrix source)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((source.Rows, source.Columns), (Rows, Columns));
        Span<Vector512<float>> sums = MemoryMarshal.Cast<float, Vector512<float>>(Values()), terms = MemoryMarshal.Cast<float, Vector512<float>>(source.Values());
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = VectorMath.Fma(Vector512.Create((float)factor), terms[i], sums[i]);
        }
    }

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < Rows; i++)
        {
            _values[Index(i, i)] += (float)value;
        }
    }

    /// <summary>The real part of the diagonal's sum.</summary>
    public double Trace()
    {
        double sum = 0;
        for (int i = 0; i < Rows; i++)
        {
            sum += _values[Index(i, i)];
        }

        return sum;
    }

    private Span<float> Values() => _values.AsSpan(_origin, 2 * Rows * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(int row, int column)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns);
        return _origin + (2 * row * Stride) + column;
    }
}
