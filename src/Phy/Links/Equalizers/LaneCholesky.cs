using System.Runtime.CompilerServices;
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

    /// <param name="size">Even, as real and imaginary parts make it.</param>
    public LaneCholesky(int size, int mostSides)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(size % 2, 0);
        _size = size;
        _starts = [.. Enumerable.Range(0, size + mostSides + 1).Select(row => row <= size ? row * (row + 1) / 2 : (size * (size + 1) / 2) + ((row - size) * size))];

        // Pinned, so that the vectors can lie on cache lines.
        _storage = GC.AllocateArray<float>(checked((_starts[^1] + 1) * VectorMath.Lanes), pinned: true);
        _first = VectorLanes.FirstAligned(_storage);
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
        Vector512<float> least = Vector512.Create(leastPivot);

        // Two columns by four rows at a time make eight independent sums from six loads. The last row fills up the last four.
        for (int column = 0, last = starts.Length - 1; column < _size; column += 2)
        {
            ref Vector512<float> upper = ref Unsafe.Add(ref first, starts[column]), lower = ref Unsafe.Add(ref first, starts[column + 1]);
            Vector512<float> upperEnergy = default, lowerEnergy = default, cross = default;
            for (nint i = 0; i < column; i++)
            {
                Vector512<float> u = Unsafe.Add(ref upper, i), l = Unsafe.Add(ref lower, i);
                upperEnergy = VectorMath.Fma(u, u, upperEnergy);
                lowerEnergy = VectorMath.Fma(l, l, lowerEnergy);
                cross = VectorMath.Fma(u, l, cross);
            }

            Vector512<float> upperScale = InverseRoot(Unsafe.Add(ref upper, column) - upperEnergy, least);
            cross = (Unsafe.Add(ref lower, column) - cross) * upperScale;
            Vector512<float> lowerScale = InverseRoot(Unsafe.Add(ref lower, column + 1) - VectorMath.Fma(cross, cross, lowerEnergy), least);
            for (int row = column + 2; row <= last; row += 4)
            {
                ref Vector512<float> a = ref Unsafe.Add(ref first, starts[row]), b = ref Unsafe.Add(ref first, starts[Math.Min(row + 1, last)]);
                ref Vector512<float> c = ref Unsafe.Add(ref first, starts[Math.Min(row + 2, last)]), d = ref Unsafe.Add(ref first, starts[Math.Min(row + 3, last)]);
                EntryPair ofA = default, ofB = default, ofC = default, ofD = default;
                for (nint i = 0; i < column; i++)
                {
                    Vector512<float> u = Unsafe.Add(ref upper, i), l = Unsafe.Add(ref lower, i);
                    ofA.Add(u, l, Unsafe.Add(ref a, i));
                    ofB.Add(u, l, Unsafe.Add(ref b, i));
                    ofC.Add(u, l, Unsafe.Add(ref c, i));
                    ofD.Add(u, l, Unsafe.Add(ref d, i));
                }

                ofA.Solve(ref Unsafe.Add(ref a, column), upperScale, cross, lowerScale);
                if (row + 1 <= last)
                {
                    ofB.Solve(ref Unsafe.Add(ref b, column), upperScale, cross, lowerScale);
                }

                if (row + 2 <= last)
                {
                    ofC.Solve(ref Unsafe.Add(ref c, column), upperScale, cross, lowerScale);
                }

                if (row + 3 <= last)
                {
                    ofD.Solve(ref Unsafe.Add(ref d, column), upperScale, cross, lowerScale);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> InverseRoot(Vector512<float> pivot, Vector512<float> least) => Vector512<float>.One / Vector512.Sqrt(Vector512.MaxNative(pivot, least));

    /// <summary>What the earlier columns take from two adjacent entries of a row.</summary>
    private struct EntryPair
    {
        private Vector512<float> _left, _right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<float> upper, Vector512<float> lower, Vector512<float> own)
        {
            _left = VectorMath.Fma(upper, own, _left);
            _right = VectorMath.Fma(lower, own, _right);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Solve(ref Vector512<float> entry, Vector512<float> upperScale, Vector512<float> cross, Vector512<float> lowerScale)
        {
            entry = (entry - _left) * upperScale;
            Unsafe.Add(ref entry, 1) = (Unsafe.Add(ref entry, 1) - VectorMath.Fma(cross, entry, _right)) * lowerScale;
        }
    }
}
