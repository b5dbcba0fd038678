namespace NetSim.Phy.Coding.Turbo;

/// <summary>Passes scaled extrinsic ratios between the two constituent decoders for a fixed number of iterations.</summary>
internal sealed class TurboDecoder(int[] order, int tailSteps, int iterations, float extrinsicScale) : IDecoder
{
    private readonly MaxLogMap _first = new(order.Length + tailSteps, tailBiting: tailSteps == 0);
    private readonly MaxLogMap _second = new(order.Length + tailSteps, tailBiting: tailSteps == 0);

    // The channel's ratios of the data bits, in the second encoder's order.
    private readonly float[] _systematic = new float[order.Length];

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data) => Decode(llrs, data, []);

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, (3 * order.Length) + (4 * tailSteps));
        Load(llrs);
        for (int iteration = 1; iteration <= iterations; iteration++)
        {
            bool soft = iteration == iterations && !extrinsic.IsEmpty;
            _first.Run(soft);
            TellSecond();
            _second.Run(soft);
            if (iteration < iterations)
            {
                TellFirst();
            }
        }

        for (int i = 0; i < order.Length; i++)
        {
            data[order[i]] = _second.DataPosterior[i] < 0 ? (byte)1 : (byte)0;
        }

        if (!extrinsic.IsEmpty)
        {
            StoreExtrinsic(llrs, extrinsic);
        }
    }

    private void Load(ReadOnlySpan<float> llrs)
    {
        for (int i = 0; i < order.Length; i++)
        {
            _first.Data[i] = llrs[3 * i];
            _first.Parity[i] = llrs[(3 * i) + 1];
            _second.Parity[i] = llrs[(3 * i) + 2];
            _systematic[i] = llrs[3 * order[i]];
        }

        for (int step = order.Length, at = 3 * step; step < _first.Data.Length; step++, at += 2)
        {
            (_first.Data[step], _first.Parity[step]) = (llrs[at], llrs[at + 1]);
            (_second.Data[step], _second.Parity[step]) = (llrs[at + (2 * tailSteps)], llrs[at + (2 * tailSteps) + 1]);
        }

        _first.Reset();
        _second.Reset();
    }

    private void TellSecond()
    {
        float[] posterior = _first.DataPosterior, input = _first.Data, target = _second.Data, systematic = _systematic;
        int[] positions = order;
        float scale = extrinsicScale;
        for (int i = 0; i < positions.Length; i++)
        {
            target[i] = systematic[i] + (scale * (posterior[positions[i]] - input[positions[i]]));
        }
    }

    private void TellFirst()
    {
        float[] posterior = _second.DataPosterior, input = _second.Data, target = _first.Data, systematic = _systematic;
        int[] positions = order;
        float scale = extrinsicScale;
        for (int i = 0; i < positions.Length; i++)
        {
            target[positions[i]] = systematic[i] + (scale * (posterior[i] - input[i]));
        }
    }

    private void StoreExtrinsic(ReadOnlySpan<float> llrs, Span<float> extrinsic)
    {
        for (int i = 0; i < order.Length; i++)
        {
            extrinsic[3 * order[i]] = _second.DataPosterior[i];
            extrinsic[(3 * i) + 1] = _first.ParityPosterior[i];
            extrinsic[(3 * i) + 2] = _second.ParityPosterior[i];
        }

        for (int step = order.Length, at = 3 * step; step < _first.Data.Length; step++, at += 2)
        {
            (extrinsic[at], extrinsic[at + 1]) = (_first.DataPosterior[step], _first.ParityPosterior[step]);
            (extrinsic[at + (2 * tailSteps)], extrinsic[at + (2 * tailSteps) + 1]) = (_second.DataPosterior[step], _second.ParityPosterior[step]);
        }

        for (int i = 0; i < llrs.Length; i++)
        {
            extrinsic[i] -= llrs[i];
        }
    }
}
