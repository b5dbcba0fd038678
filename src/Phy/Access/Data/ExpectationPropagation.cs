using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Expectation propagation on y = S d + n, sixteen symbols at a time. Each sender's d = gain times symbol has a Gaussian
/// message, which stands for all that its constellation, channel and code say.
/// </summary>
internal sealed class ExpectationPropagation(McsmLayout layout)
{
    // The share of a posterior that may be put down to the observation; beyond it the message would grow without bound.
    private const double MostFromObservation = 0.7;

    private ComplexLanes[] _triangle = [];
    private ComplexLanes[] _vector = [];
    private Vector512<float>[] _deviations = [];
    private Vector512<float>[] _diagonal = [];

    /// <summary>For each sender, what y says about its d once the others are cancelled and filtered as far as their messages allow.</summary>
    /// <param name="gram">S^H N^-1 S, with N the covariance of n.</param>
    /// <param name="matched">S^H N^-1 y at each antenna.</param>
    public void Separate(ComplexMatrix gram, ComplexMatrix[] matched, SymbolBeliefs messages, SymbolBeliefs heard)
    {
        int count = gram.Rows;
        if (_vector.Length < count)
        {
            (_triangle, _vector) = (new ComplexLanes[count * count], new ComplexLanes[count]);
            (_deviations, _diagonal) = (new Vector512<float>[count], new Vector512<float>[count]);
        }

        for (int antenna = 0; antenna < matched.Length; antenna++)
        {
            MatrixProducts.Multiply(gram, messages.Means[antenna], heard.Means[antenna]);
        }

        for (int start = 0; start < matched[0].Stride; start += VectorMath.Lanes)
        {
            // With D the messages' deviations and B = I + D gram D, the variance is D^2 B^-1 / (1 - B^-1) on the diagonal.
            for (int u = 0; u < count; u++)
            {
                _deviations[u] = Vector512.Sqrt(Vector512.Max(Vector512.Create<float>(messages.Variances(u)[start..]), Vector512.Create(2e-3f / gram.Row(u).Re[u])));
            }

            InvertFactor(gram);
            for (int u = 0; u < count; u++)
            {
                _diagonal[u] = Vector512.Min(_diagonal[u], Vector512.Create(0.99999f));
                (_deviations[u] * _deviations[u] * _diagonal[u] / (Vector512<float>.One - _diagonal[u])).CopyTo(heard.Variances(u)[start..]);
            }

            for (int antenna = 0; antenna < matched.Length; antenna++)
            {
                Solve(matched[antenna], messages.Means[antenna], heard.Means[antenna], start);
            }
        }
    }

    /// <summary>Turns a sender's posterior moments into its message by dividing out what was heard, stretch by stretch.</summary>
    public void Divide(SymbolBeliefs heard, int sender, SymbolBeliefs moments)
    {
        Span<float> variances = moments.Variances(sender), noise = heard.Variances(sender);
        foreach ((int start, int end) in layout.Stretches)
        {
            double variance = 0;
            foreach (float value in variances[start..end])
            {
                variance += value;
            }

            variance /= end - start;
            float share = (float)Math.Min(variance / noise[start], MostFromObservation), scale = 1 / (1 - share);
            variances[start..end].Fill((float)variance * scale);
            for (int antenna = 0; antenna < heard.Means.Length; antenna++)
            {
                ComplexSpan means = moments.Means[antenna].Row(sender), values = heard.Means[antenna].Row(sender);
                for (int i = start; i < end; i++)
                {
                    means.Re[i] = (means.Re[i] - (share * values.Re[i])) * scale;
                    means.Im[i] = (means.Im[i] - (share * values.Im[i])) * scale;
                }
            }
        }
    }

    /// <summary>Leaves W = L^-1 in the lower triangle, where B = L L^H, and the diagonal of B^-1 = W^H W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertFactor(ComplexMatrix gram)
    {
        int count = gram.Rows;
        Span<ComplexLanes> factor = _vector;
        for (int i = 0; i < count; i++)
        {
            // Row i of L is b W^H, with b the row of B left of the diagonal; row i of W is then -(that row) W / l_ii.
            ComplexSpan row = gram.Row(i);
            Span<ComplexLanes> inverse = _triangle.AsSpan(i * count, i + 1);
            Vector512<float> pivot = Vector512<float>.One + (_deviations[i] * _deviations[i] * row.Re[i]);
            for (int j = 0; j < i; j++)
            {
                inverse[j] = ComplexLanes.Broadcast(row.Re[j], row.Im[j]) * (_deviations[i] * _deviations[j]);
                ComplexLanes sum = default;
                ReadOnlySpan<ComplexLanes> earlier = _triangle.AsSpan(j * count, j + 1);
                for (int k = 0; k < earlier.Length; k++)
                {
                    sum = sum.AddConjugateProduct(earlier[k], inverse[k]);
                }

                factor[j] = sum;
                pivot -= sum.Power();
            }

            Vector512<float> scale = Vector512<float>.One / Vector512.Sqrt(Vector512.Max(pivot, Vector512<float>.One));
            for (int j = 0; j < i; j++)
            {
                ComplexLanes sum = default;
                for (int k = j; k < i; k++)
                {
                    sum = sum.AddProduct(factor[k], _triangle[(k * count) + j]);
                }

                inverse[j] = sum * -scale;
                _diagonal[j] += inverse[j].Power();
            }

            inverse[i] = new ComplexLanes(scale, default);
            _diagonal[i] = scale * scale;
        }
    }

    /// <summary>heard = mean + D B^-1 D (matched - gram mean) / (1 - B^-1); on entry it holds gram mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(ComplexMatrix matched, ComplexMatrix means, ComplexMatrix heard, int start)
    {
        int count = matched.Rows;
        for (int u = 0; u < count; u++)
        {
            _vector[u] = (ComplexLanes.Load(matched.Row(u), start) - ComplexLanes.Load(heard.Row(u), start)) * _deviations[u];
        }

        for (int i = count - 1; i >= 0; i--)
        {
            ComplexLanes sum = default;
            for (int k = 0; k <= i; k++)
            {
                sum = sum.AddProduct(_triangle[(i * count) + k], _vector[k]);
            }

            _vector[i] = sum;
        }

        for (int u = 0; u < count; u++)
        {
            ComplexLanes sum = default;
            for (int i = u; i < count; i++)
            {
                sum = sum.AddConjugateProduct(_triangle[(i * count) + u], _vector[i]);
            }

            (ComplexLanes.Load(means.Row(u), start) + (sum * (_deviations[u] / (Vector512<float>.One - _diagonal[u])))).Store(heard.Row(u), start);
        }
    }
}
