using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// Sum-product over pairs of symbols, on a graph that keeps each symbol's strongest coefficients and counts the rest
/// as noise: Algorithm 1 of Woltering, Wuebben and Dekorsy, "Factor Graph-Based Equalization for Two-Way Relaying
/// With General Multi-Carrier Transmissions". With one neighbour it is the one-tap equalizer.
/// </summary>
internal sealed class FactorGraphEqualizer : IPairEqualizer
{
    /// <summary>Four edges of an observation for BPSK, two for QPSK.</summary>
    public const int DefaultCombinations = 256;

    private readonly int[] _dataPoints;
    private readonly int _states;
    private readonly int _iterations;
    private readonly NoiseWhitening _whitening;
    private readonly NeighbourGraph _graph;
    private readonly ObservationNodes _nodes;
    private readonly GridSender[] _terminals = new GridSender[2];
    private readonly GridMatrix[][] _channels = new GridMatrix[2][];
    private readonly GridMatrix[][] _filteredChannels;
    private readonly ComplexBuffer[] _received;
    private readonly ComplexBuffer[] _residuals;
    private readonly float[][] _spreads;
    private readonly float[] _beliefs;
    private readonly float[] _sums;
    private Vector512<float>[] _messages = [];
    private Vector512<float>[] _incoming = [];
    private (ComplexLanes Received, Vector512<float> Variance)[] _groups = [];
    private float _noiseVariance;
    private float _loading;

    /// <param name="alphabet">What one data point carries.</param>
    public FactorGraphEqualizer(
        GridModel shape, int[] dataPoints, Constellation alphabet, NoiseWhitening whitening, int neighbours, int iterations, int mostCombinations = DefaultCombinations)
    {
        (_dataPoints, _states, _iterations, _whitening) = (dataPoints, alphabet.Size * alphabet.Size, iterations, whitening);
        _graph = new NeighbourGraph(dataPoints, neighbours);
        _nodes = new ObservationNodes(alphabet, mostCombinations);
        _filteredChannels = [ForEachAntenna(() => new GridMatrix(shape.Points)), ForEachAntenna(() => new GridMatrix(shape.Points))];
        (_received, _residuals) = (ForEachAntenna(() => new ComplexBuffer(shape.PaddedPoints)), ForEachAntenna(() => new ComplexBuffer(shape.PaddedPoints)));
        _spreads = ForEachAntenna(() => new float[shape.PaddedPoints]);
        (_beliefs, _sums) = (new float[(dataPoints.Length + 1) * _states], new float[(dataPoints.Length + 1) * _states]);

        T[] ForEachAntenna<T>(Func<T> create) => [.. Enumerable.Range(0, shape.Antennas).Select(_ => create())];
    }

    public void Prepare(GridModel model, GridSender first, GridSender second)
    {
        (_terminals[0], _terminals[1]) = (first, second);
        (_noiseVariance, _loading) = (model.NoiseVariance, (float)(model.ModelError + (1e-6 * (first.Power + second.Power))));
        for (int terminal = 0; terminal < 2; terminal++)
        {
            _channels[terminal] = _whitening.Filter is null ? _terminals[terminal].Channels : _filteredChannels[terminal];
        }

        for (int antenna = 0; antenna < model.Antennas; antenna++)
        {
            if (_whitening.Filter is not { } filter)
            {
                model.Received[antenna].Span.CopyTo(_received[antenna].Span);
                continue;
            }

            _received[antenna].Span.Clear();
            filter.MultiplyAdd(model.Received[antenna].Span, 1, _received[antenna].Span);
            for (int terminal = 0; terminal < 2; terminal++)
            {
                GridMatrix filtered = _channels[terminal][antenna];
                filtered.Clear();
                filtered.AddProduct(filter, _terminals[terminal].Channels[antenna]);
                filtered.Prune(1e-4 * _noiseVariance);
            }
        }

        _graph.Build(_channels, 1e-6f * _noiseVariance);
    }

    public void Equalize(ReadOnlySpan<float> priors, Span<float> likelihoods)
    {
        SeparateEdgesFromTheRest();
        Lanes.Scratch(ref _messages, _graph.Slots * _states).Clear();
        Array.Clear(_sums);
        for (int iteration = 0; iteration < _iterations; iteration++)
        {
            for (int index = 0; index < priors.Length; index++)
            {
                _beliefs[index] = priors[index] + _sums[index];
            }

            Array.Clear(_sums);
            for (int group = 0; group < _graph.Groups; group++)
            {
                Update(group);
            }
        }

        _sums.AsSpan(0, likelihoods.Length).CopyTo(likelihoods);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int group)
    {
        (int first, int edges) = _graph.SlotsOf(group);
        Span<Vector512<float>> messages = _messages.AsSpan(first * _states, edges * _states), incoming = Lanes.Scratch(ref _incoming, edges * _states);
        Span<float> gathered = VectorLanes.Floats(incoming), sent = VectorLanes.Floats(messages), beliefs = _beliefs, sums = _sums;
        int states = _states;
        for (int edge = 0; edge < edges; edge++)
        {
            ReadOnlySpan<int> variables = _graph.Variables(first + edge);
            for (int lane = 0; lane < variables.Length; lane++)
            {
                int index = (edge * states * VectorMath.Lanes) + lane;
                foreach (float belief in beliefs.Slice(variables[lane] * states, states))
                {
                    gathered[index] = belief - sent[index];
                    index += VectorMath.Lanes;
                }
            }
        }

        _nodes.Update(_graph, group, _groups[group].Received, _groups[group].Variance, incoming, messages);
        for (int edge = 0; edge < edges; edge++)
        {
            ReadOnlySpan<int> variables = _graph.Variables(first + edge);
            for (int lane = 0; lane < variables.Length; lane++)
            {
                int index = (edge * states * VectorMath.Lanes) + lane;
                foreach (ref float sum in sums.Slice(variables[lane] * states, states))
                {
                    sum += sent[index];
                    index += VectorMath.Lanes;
                }
            }
        }
    }

    /// <summary>Subtracts the mean and adds up the variance of every point, then takes those with an edge back out.</summary>
    private void SeparateEdgesFromTheRest()
    {
        for (int antenna = 0; antenna < _received.Length; antenna++)
        {
            _received[antenna].Span.CopyTo(_residuals[antenna].Span);
            Array.Clear(_spreads[antenna]);
            for (int terminal = 0; terminal < 2; terminal++)
            {
                _channels[terminal][antenna].MultiplyAdd(_terminals[terminal].Mean.Span, -1, _residuals[antenna].Span);
                _channels[terminal][antenna].AddPower(_terminals[terminal].Variance, _spreads[antenna]);
            }
        }

        Lanes.Scratch(ref _groups, _graph.Groups);
        for (int group = 0; group < _graph.Groups; group++)
        {
            (ComplexLanes received, Vector512<float> spread, Vector512<float> noise) = GatherObservations(group);
            (int first, int edges) = _graph.SlotsOf(group);
            for (int slot = first; slot < first + edges; slot++)
            {
                for (int terminal = 0; terminal < 2; terminal++)
                {
                    (ComplexLanes mean, Vector512<float> variance) = GatherPoints(slot, _terminals[terminal]);
                    ComplexLanes gain = _graph.Gain(slot, terminal);
                    (received, spread) = (received.AddProduct(gain, mean), spread - (gain.Power() * variance));
                }
            }

            _groups[group] = (received, Vector512.Max(spread, default) + (noise * _noiseVariance) + Vector512.Create(_loading));
        }
    }

    private (ComplexLanes Residual, Vector512<float> Spread, Vector512<float> Noise) GatherObservations(int group)
    {
        Span<float> re = stackalloc float[VectorMath.Lanes], im = stackalloc float[VectorMath.Lanes];
        Span<float> spread = stackalloc float[VectorMath.Lanes], noise = stackalloc float[VectorMath.Lanes];
        ReadOnlySpan<int> observations = _graph.Observations(group);
        for (int lane = 0; lane < observations.Length; lane++)
        {
            // An unused lane repeats the first observation; what it sends goes to the spare variable.
            (int antenna, int point) = Math.DivRem(Math.Max(observations[lane], 0), _channels[0][0].Size);
            (re[lane], im[lane]) = (_residuals[antenna].Re[point], _residuals[antenna].Im[point]);
            (spread[lane], noise[lane]) = (_spreads[antenna][point], _whitening.Variances[point]);
        }

        return (ComplexLanes.Load(new ComplexSpan(re, im), 0), Lanes.Load(spread, 0), Lanes.Load(noise, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ComplexLanes Mean, Vector512<float> Variance) GatherPoints(int slot, GridSender terminal)
    {
        Span<float> re = stackalloc float[VectorMath.Lanes], im = stackalloc float[VectorMath.Lanes], variance = stackalloc float[VectorMath.Lanes];
        ReadOnlySpan<int> variables = _graph.Variables(slot);
        ComplexSpan mean = terminal.Mean.Span;
        for (int lane = 0; lane < variables.Length; lane++)
        {
            int point = variables[lane] == _graph.Spare ? 0 : _dataPoints[variables[lane]];
            (re[lane], im[lane], variance[lane]) = (mean.Re[point], mean.Im[point], terminal.Variance[point]);
        }

        return (ComplexLanes.Load(new ComplexSpan(re, im), 0), Lanes.Load(variance, 0));
    }
}
