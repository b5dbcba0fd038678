using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Gaussian beliefs about one value for each sender, symbol and antenna. The antennas share the variance.</summary>
internal sealed class SymbolBeliefs(int antennas, int symbols)
{
    private readonly int _stride = VectorMath.Padded(symbols);
    private float[] _variances = [];

    /// <summary>For each antenna, a row for each sender.</summary>
    public ComplexMatrix[] Means { get; } = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexMatrix())];

    public int Senders => Means[0].Rows;

    /// <summary>Padded like the rows.</summary>
    public Span<float> Variances(int sender) => _variances.AsSpan(sender * _stride, _stride);

    /// <summary>Means of 0 and variances of 1.</summary>
    public void Reset(int senders)
    {
        foreach (ComplexMatrix means in Means)
        {
            means.Reset(senders, symbols);
        }

        if (_variances.Length < senders * _stride)
        {
            _variances = new float[2 * senders * _stride];
        }

        _variances.AsSpan(0, senders * _stride).Fill(1);
    }

    /// <summary>Multiplies a sender's means by factors, or by their conjugates.</summary>
    public void Turn(int sender, ComplexSpan factors, bool back = false)
    {
        foreach (ComplexMatrix means in Means)
        {
            RowKernels.Multiply(factors, means.Row(sender), means.Row(sender), back);
        }
    }
}
