using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>Sixteen real symmetric systems side by side, one in each lane: C = L L^T, and x = L^-1 x for each right-hand side.</summary>
internal sealed class LaneCholesky
{
    private readonly int _size;
    private readonly float[] _storage;
    private readonly int _first;

    // Where each row starts: those of the triangle, then the right-hand sides, which the factorisation treats alike.
    private readonly int[] _starts;

    public LaneCholesky(int size, int mostSides)
    {
        _size = size;
        _starts = [.. Enumerable.Range(0, size + mostSides + 1).Select(row => row <= size ? row * (row + 1) / 2 : (size * (size + 1) / 2) + ((row - size) * size))];

        // Pinned, so that the vectors can lie on cache lines.
        _storage = GC.AllocateArray<float>(checked((_starts[^1] + 1) * VectorMath.Lanes), pinned: true);
        _first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & 63) / sizeof(float);
    }

    /// <summary>The lower triangle of C, row by row.</summary>
    public Span<Vector512<float>> Triangle => Vectors[.._starts[_size]];

    private Span<Vector512<float>> Vectors => Lanes.Of(_storage.AsSpan(_first));

    public Span<Vector512<float>> Side(int index) => Vectors.Slice(_starts[_size + index], _size);

    /// <summary>Whitens the first right-hand sides in place, and overwrites the triangle.</summary>
    /// <param name="leastPivot">The square of a diagonal entry of L is held above this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(int sides, float leastPivot)
    {
        ReadOnlySpan<int> starts = _starts.AsSpan(..^1)[..(_size + sides)];
        ref Vector512<float> first = ref Vectors[0];
        for (int column = 0, last = starts.Length - 1; column < _size; column++)
        {
            ref Vector512<float> pivot = ref Unsafe.Add(ref first, starts[column]);
            Vector512<float> energy = default;
            for (nint i = 0; i < column; i++)
            {
                energy = VectorMath.Fma(Unsafe.Add(ref pivot, i), Unsafe.Add(ref pivot, i), energy);
            }

            Vector512<float> scale = Vector512<float>.One / Vector512.Sqrt(Vector512.MaxNative(Unsafe.Add(ref pivot, column) - energy, Vector512.Create(leastPivot)));

            // A column's entries do not depend on each other, so four are summed at once. The last row fills up the last four.
            for (int row = column + 1; row <= last; row += 4)
            {
                ref Vector512<float> a = ref Unsafe.Add(ref first, starts[row]), b = ref Unsafe.Add(ref first, starts[Math.Min(row + 1, last)]);
                ref Vector512<float> c = ref Unsafe.Add(ref first, starts[Math.Min(row + 2, last)]), d = ref Unsafe.Add(ref first, starts[Math.Min(row + 3, last)]);
                Vector512<float> sumA = default, sumB = default, sumC = default, sumD = default;
                for (nint i = 0; i < column; i++)
                {
                    Vector512<float> factor = Unsafe.Add(ref pivot, i);
                    sumA = VectorMath.Fma(factor, Unsafe.Add(ref a, i), sumA);
                    sumB = VectorMath.Fma(factor, Unsafe.Add(ref b, i), sumB);
                    sumC = VectorMath.Fma(factor, Unsafe.Add(ref c, i), sumC);
                    sumD = VectorMath.Fma(factor, Unsafe.Add(ref d, i), sumD);
                }

                sumA = (Unsafe.Add(ref a, column) - sumA) * scale;
                sumB = (Unsafe.Add(ref b, column) - sumB) * scale;
                sumC = (Unsafe.Add(ref c, column) - sumC) * scale;
                Unsafe.Add(ref d, column) = (Unsafe.Add(ref d, column) - sumD) * scale;
                Unsafe.Add(ref c, column) = sumC;
                Unsafe.Add(ref b, column) = sumB;
                Unsafe.Add(ref a, column) = sumA;
            }
        }
    }
}
