using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NetSim.Phy.Numerics;

/// <summary>
/// Threefry-4x32 with 13 rounds (Salmon et al., "Parallel Random Numbers: As Easy as 1, 2, 3"). It needs only
/// add, rotate and xor, so it vectorises on every processor.
/// </summary>
internal static class Threefry
{
    private const uint Parity = 0x1BD11BDA;

    private interface IWord<T>
    {
        static abstract T Broadcast(uint value);

        static abstract T Add(T a, T b);

        static abstract T RotateThenXor(T value, int bits, T other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Encrypt(in RandomKey key, ref uint x0, ref uint x1, ref uint x2, ref uint x3) =>
        Rounds<uint, Scalar>(key, ref x0, ref x1, ref x2, ref x3);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Encrypt(in RandomKey key, ref Vector512<uint> x0, ref Vector512<uint> x1, ref Vector512<uint> x2, ref Vector512<uint> x3) =>
        Rounds<Vector512<uint>, Wide>(key, ref x0, ref x1, ref x2, ref x3);

    /// <summary>The same within the caller's loop, where the processor can overlap one block with the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EncryptInline(in RandomKey key, ref Vector512<uint> x0, ref Vector512<uint> x1, ref Vector512<uint> x2, ref Vector512<uint> x3) =>
        Rounds<Vector512<uint>, Wide>(key, ref x0, ref x1, ref x2, ref x3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rounds<T, TWord>(in RandomKey key, ref T x0, ref T x1, ref T x2, ref T x3)
        where TWord : IWord<T>
    {
        uint k0 = key.Word0, k1 = key.Word1, k2 = key.Word2, k3 = key.Word3, k4 = Parity ^ k0 ^ k1 ^ k2 ^ k3;
        T a = x0, b = x1, c = x2, d = x3;
        Inject<T, TWord>(ref a, ref b, ref c, ref d, k0, k1, k2, k3);
        Mix<T, TWord>(ref a, ref b, 10, ref c, ref d, 26);
        Mix<T, TWord>(ref a, ref d, 11, ref c, ref b, 21);
        Mix<T, TWord>(ref a, ref b, 13, ref c, ref d, 27);
        Mix<T, TWord>(ref a, ref d, 23, ref c, ref b, 5);
        Inject<T, TWord>(ref a, ref b, ref c, ref d, k1, k2, k3, k4 + 1);
        Mix<T, TWord>(ref a, ref b, 6, ref c, ref d, 20);
        Mix<T, TWord>(ref a, ref d, 17, ref c, ref b, 11);
        Mix<T, TWord>(ref a, ref b, 25, ref c, ref d, 10);
        Mix<T, TWord>(ref a, ref d, 18, ref c, ref b, 20);
        Inject<T, TWord>(ref a, ref b, ref c, ref d, k2, k3, k4, k0 + 2);
        Mix<T, TWord>(ref a, ref b, 10, ref c, ref d, 26);
        Mix<T, TWord>(ref a, ref d, 11, ref c, ref b, 21);
        Mix<T, TWord>(ref a, ref b, 13, ref c, ref d, 27);
        Mix<T, TWord>(ref a, ref d, 23, ref c, ref b, 5);
        Inject<T, TWord>(ref a, ref b, ref c, ref d, k3, k4, k0, k1 + 3);
        Mix<T, TWord>(ref a, ref b, 6, ref c, ref d, 20);
        x0 = a;
        x1 = b;
        x2 = c;
        x3 = d;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix<T, TWord>(ref T a, ref T b, int firstBits, ref T c, ref T d, int secondBits)
        where TWord : IWord<T>
    {
        a = TWord.Add(a, b);
        b = TWord.RotateThenXor(b, firstBits, a);
        c = TWord.Add(c, d);
        d = TWord.RotateThenXor(d, secondBits, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Inject<T, TWord>(ref T a, ref T b, ref T c, ref T d, uint k0, uint k1, uint k2, uint k3)
        where TWord : IWord<T>
    {
        a = TWord.Add(a, TWord.Broadcast(k0));
        b = TWord.Add(b, TWord.Broadcast(k1));
        c = TWord.Add(c, TWord.Broadcast(k2));
        d = TWord.Add(d, TWord.Broadcast(k3));
    }

    private readonly struct Scalar : IWord<uint>
    {
        public static uint Broadcast(uint value) => value;

        public static uint Add(uint a, uint b) => a + b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint RotateThenXor(uint value, int bits, uint other) => BitOperations.RotateLeft(value, bits) ^ other;
    }

    private readonly struct Wide : IWord<Vector512<uint>>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<uint> Broadcast(uint value) => Vector512.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<uint> Add(Vector512<uint> a, Vector512<uint> b) => a + b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<uint> RotateThenXor(Vector512<uint> value, int bits, Vector512<uint> other) =>
            (Avx512F.IsSupported ? Avx512F.RotateLeftVariable(value, Vector512.Create((uint)bits)) : (value << bits) | (value >>> (32 - bits))) ^ other;
    }
}
