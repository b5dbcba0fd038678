namespace NetSim.Phy.Coding.Ldpc;

/// <summary>A low-density parity-check code and the settings of its decoder.</summary>
/// <param name="DataBits">At most the code's dimension. Any data positions left over carry zeros, which the decoder knows.</param>
/// <param name="Layered">Whether each check sees the updates of the rows before it; otherwise all are updated at once.</param>
/// <param name="MinSumScale">The factor of scaled min-sum; null for sum-product.</param>
internal sealed record LdpcCode(TannerGraph Graph, int DataBits, int Iterations, bool Layered = false, float? MinSumScale = null) : IChannelCode
{
    public int CodedBits => Graph.Matrix.Columns;

    public ReadOnlySpan<int> DataPositions => Graph.Encoder.DataPositions[..DataBits];

    public ReadOnlySpan<int> ZeroPositions => Graph.Encoder.DataPositions[DataBits..];

    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, DataBits);
        Graph.Encoder.Encode(data, coded);
    }

    public IDecoder CreateDecoder() => MinSumScale is { } scale
        ? new BeliefPropagation<MinSum>(this, new MinSum(scale))
        : new BeliefPropagation<SumProduct>(this, new SumProduct(Graph.Checks.Degrees.Max()));
}
