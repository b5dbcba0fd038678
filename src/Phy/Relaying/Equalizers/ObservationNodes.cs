using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// The sum-product rule at sixteen observations: the message along an edge is the sum, over the values of the other
/// edges, of exp(-|y - sum of h d|^2 / v) times their incoming messages. That sum has a term for every combination of
/// values, so only the strongest edges take part in it; the others count as Gaussian, with their current means and
/// variances. Messages are logarithms, one vector for each edge and state.
/// </summary>
internal sealed class ObservationNodes
{
    // An incoming message is held this far above the least term of a sum, so that dividing by it again stays exact.
    private const float LeastIncoming = -25;
    private const float LeastTerm = -80;

    private readonly Constellation _alphabet;
    private readonly int _states;
    private readonly int _exactEdges;
    private readonly ComplexLanes[] _residuals;
    private readonly Vector512<float>[] _terms;
    private ComplexLanes[] _signals = [];
    private ComplexLanes[] _means = [];
    private Vector512<float>[] _variances = [];

    /// <param name="mostCombinations">The exact sum takes as many edges as stay within this, and at least one.</param>
    public ObservationNodes(Constellation alphabet, int mostCombinations)
    {
        (_alphabet, _states) = (alphabet, alphabet.Size * alphabet.Size);
        int combinations = _states;
        for (_exactEdges = 1; combinations * _states <= mostCombinations; _exactEdges++)
        {
            combinations *= _states;
        }

        (_residuals, _terms) = (new ComplexLanes[combinations / _states], new Vector512<float>[combinations]);
    }

    /// <param name="received">The observations, less the mean of all that has no edge.</param>
    /// <param name="variance">Of the noise and of all that has no edge.</param>
    /// <param name="incoming">Overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(NeighbourGraph graph, int group, ComplexLanes received, Vector512<float> variance, Span<Vector512<float>> incoming, Span<Vector512<float>> outgoing)
    {
        (int first, int edges) = graph.SlotsOf(group);
        Span<ComplexLanes> signals = Lanes.Scratch(ref _signals, edges * _states);
        for (int edge = 0; edge < edges; edge++)
        {
            Superpose(graph.Gain(first + edge, 0), graph.Gain(first + edge, 1), signals.Slice(edge * _states, _states));
            Normalize(incoming.Slice(edge * _states, _states));
        }

        if (edges > _exactEdges)
        {
            UpdateWeak(edges, ref received, ref variance, incoming, outgoing);
        }

        UpdateStrong(Math.Min(edges, _exactEdges), received, variance, incoming, outgoing);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Normalize(Span<Vector512<float>> message)
    {
        Vector512<float> greatest = message[0];
        foreach (Vector512<float> value in message)
        {
            greatest = Vector512.MaxNative(greatest, value);
        }

        foreach (ref Vector512<float> value in message)
        {
            value = Vector512.MaxNative(value - greatest, Vector512.Create(LeastIncoming));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Superpose(ComplexLanes first, ComplexLanes second, Span<ComplexLanes> signals)
    {
        for (int a = 0, state = 0; a < _alphabet.Size; a++)
        {
            ComplexLanes ofFirst = first * ComplexLanes.Broadcast(_alphabet.Re[a], _alphabet.Im[a]);
            for (int b = 0; b < _alphabet.Size; b++)
            {
                signals[state++] = ofFirst.AddProduct(second, ComplexLanes.Broadcast(_alphabet.Re[b], _alphabet.Im[b]));
            }
        }
    }

    /// <summary>Sends the weak edges their messages, and moves their means and variances into the observation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateWeak(int edges, ref ComplexLanes received, ref Vector512<float> variance, ReadOnlySpan<Vector512<float>> incoming, Span<Vector512<float>> outgoing)
    {
        Span<ComplexLanes> means = Lanes.Scratch(ref _means, edges);
        Span<Vector512<float>> variances = Lanes.Scratch(ref _variances, edges);
        (ComplexLanes unexplained, Vector512<float> spread, Vector512<float> noise) = (received, variance, variance);
        for (int edge = 0; edge < edges; edge++)
        {
            (Vector512<float> total, ComplexLanes mean, Vector512<float> power) = (default, default, default);
            for (int index = edge * _states; index < (edge + 1) * _states; index++)
            {
                Vector512<float> weight = VectorMath.Exp(incoming[index]);
                (total, mean, power) = (total + weight, mean + (_signals[index] * weight), VectorMath.Fma(_signals[index].Power(), weight, power));
            }

            total = Vector512<float>.One / total;
            means[edge] = mean * total;
            variances[edge] = Vector512.Max((power * total) - means[edge].Power(), default);
            (unexplained, spread) = (unexplained - means[edge], spread + variances[edge]);
        }

        for (int edge = _exactEdges; edge < edges; edge++)
        {
            ComplexLanes own = unexplained + means[edge];
            Vector512<float> precision = -Vector512<float>.One / Vector512.MaxNative(spread - variances[edge], noise);
            for (int index = edge * _states; index < (edge + 1) * _states; index++)
            {
                outgoing[index] = (own - _signals[index]).Power() * precision;
            }

            (received, variance) = (received - means[edge], variance + variances[edge]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateStrong(int edges, ComplexLanes received, Vector512<float> variance, ReadOnlySpan<Vector512<float>> incoming, Span<Vector512<float>> outgoing)
    {
        // Combinations are numbered with the last edge's state running fastest, and grow in place from the back.
        Span<ComplexLanes> residuals = _residuals;
        Span<Vector512<float>> terms = _terms;
        Vector512<float> precision = -Vector512<float>.One / variance, greatest = Vector512.Create(float.NegativeInfinity);
        (residuals[0], terms[0]) = (received, default);
        int count = 1, states = _states;
        for (int edge = 0; edge < edges; edge++, count *= states)
        {
            ReadOnlySpan<ComplexLanes> signals = _signals.AsSpan(edge * states, states);
            ReadOnlySpan<Vector512<float>> priors = incoming.Slice(edge * states, states);
            for (int combination = count - 1; combination >= 0; combination--)
            {
                (ComplexLanes residual, Vector512<float> prior) = (residuals[combination], terms[combination]);
                Span<Vector512<float>> longer = terms.Slice(combination * states, states);
                for (int state = 0; state < longer.Length; state++)
                {
                    if (edge < edges - 1)
                    {
                        residuals[(combination * states) + state] = residual - signals[state];
                        longer[state] = prior + priors[state];
                    }
                    else
                    {
                        longer[state] = VectorMath.Fma((residual - signals[state]).Power(), precision, prior + priors[state]);
                        greatest = Vector512.MaxNative(greatest, longer[state]);
                    }
                }
            }
        }

        foreach (ref Vector512<float> term in terms[..count])
        {
            term = VectorMath.Exp(Vector512.MaxNative(term - greatest, Vector512.Create(LeastTerm)));
        }

        for (int edge = edges - 1; edge >= 0; edge--)
        {
            Span<Vector512<float>> message = outgoing.Slice(edge * states, states);
            SumOutLast(terms[..count], message);
            count /= states;
            for (int state = 0; state < states; state++)
            {
                message[state] = VectorMath.Log(message[state]) - incoming[(edge * states) + state];
            }
        }
    }

    /// <summary>Gives the last edge's marginal, and leaves at the front of the terms their sums over that edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumOutLast(Span<Vector512<float>> terms, Span<Vector512<float>> marginal)
    {
        marginal.Clear();
        for (int index = 0, combination = 0; index < terms.Length; combination++)
        {
            Vector512<float> sum = default;
            for (int state = 0; state < marginal.Length; state++, index++)
            {
                marginal[state] += terms[index];
                sum += terms[index];
            }

            terms[combination] = sum;
        }
    }
}
