using System.Numerics;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>Complex exponentials, with phases in turns.</summary>
internal static class Phasors
{
    /// <summary>exp(j 2 pi turns).</summary>
    public static Complex Of(double turns)
    {
        (double sin, double cos) = double.SinCosPi(2 * (turns - Math.Round(turns)));
        return new Complex(cos, sin);
    }

    /// <summary>
    /// values[i] = exp(j 2 pi frequency (first + i)). The phase is worked out in integers from the index alone, so it
    /// neither drifts nor depends on <paramref name="first"/>.
    /// </summary>
    public static void Fill(double frequency, int first, ComplexSpan values)
    {
        // The step has 40 bits: 32 in whole, 8 in part. Index times part is split so that it cannot overflow.
        long step = (long)Math.Round((frequency - Math.Floor(frequency)) * (1L << 40));
        int whole = (int)(step >> 8), part = (int)(step & 255);
        Span<float> last = stackalloc float[VectorMath.Lanes];
        for (int i = 0; i < values.Length; i += VectorMath.Lanes)
        {
            Vector512<int> index = Vector512<int>.Indices + Vector512.Create(first + i);
            Vector512<int> turns = (index * whole) + ((index >> 8) * part) + (((index & Vector512.Create(255)) * part) >> 8);
            VectorMath.Phasor(turns.AsUInt32(), out Vector512<float> cos, out Vector512<float> sin);
            int left = values.Length - i;
            if (left >= VectorMath.Lanes)
            {
                cos.CopyTo(values.Re[i..]);
                sin.CopyTo(values.Im[i..]);
            }
            else
            {
                cos.CopyTo(last);
                last[..left].CopyTo(values.Re[i..]);
                sin.CopyTo(last);
                last[..left].CopyTo(values.Im[i..]);
            }
        }
    }
}
