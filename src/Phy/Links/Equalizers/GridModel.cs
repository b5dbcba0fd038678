using System.Runtime.InteropServices;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>One slot as an equalizer sees it: y = the sum over senders of H d, plus noise, at each antenna.</summary>
/// <param name="subcarriers">The grid's width; the sub-carrier runs fastest.</param>
/// <param name="realData">Whether the unknown points are real, as with BPSK and OQAM.</param>
/// <param name="noiseColour">The noise's covariance over its variance; null for white noise.</param>
internal sealed class GridModel(int subcarriers, int points, int antennas, bool realData, GridMatrix? noiseColour)
{
    public int Subcarriers => subcarriers;

    public int Points => points;

    public int PaddedPoints { get; } = VectorMath.Padded(points);

    public int Antennas => antennas;

    public bool HasRealData => realData;

    public GridMatrix? NoiseColour => noiseColour;

    public ComplexBuffer[] Received { get; } = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexBuffer(VectorMath.Padded(points)))];

    /// <summary>What each antenna received, before the demodulator.</summary>
    public ComplexBuffer[] Samples { get; set; } = [];

    public float NoiseVariance { get; set; }

    /// <summary>What the matrices fail to explain (estimation error, unknown senders), counted as white noise.</summary>
    public float ModelError { get; set; }

    public List<GridSender> Senders { get; } = [];

    public ReadOnlySpan<GridSender> AllSenders => CollectionsMarshal.AsSpan(Senders);

    /// <summary>y less the expected part of every sender's signal.</summary>
    public void Residual(int antenna, ComplexSpan residual)
    {
        Received[antenna].Span.CopyTo(residual);
        foreach (GridSender sender in Senders)
        {
            sender.Channels[antenna].MultiplyAdd(sender.Mean.Span, -1, residual);
        }
    }

    /// <summary>Whether each point of <paramref name="targets"/> meets nothing unknown but white noise and the others' same point.</summary>
    public bool IsFreeOfInterference(ReadOnlySpan<GridSender> targets)
    {
        foreach (GridSender sender in Senders)
        {
            if (!sender.IsKnown && !(targets.Contains(sender) && Array.TrueForAll(sender.Channels, channel => channel.IsDiagonal)))
            {
                return false;
            }
        }

        return noiseColour is null;
    }

    /// <summary>
    /// White noise to add to a covariance. Beside <see cref="ModelError"/> it covers what single precision loses in
    /// sums of signal powers and, where a coloured covariance may be singular, the coefficients left out of the matrices.
    /// </summary>
    public float Loading()
    {
        double power = 0;
        foreach (GridSender sender in Senders)
        {
            power += sender.IsKnown ? 0 : sender.Power;
        }

        return (float)(ModelError + (4e-6 * power) + (NoiseVariance * (noiseColour is null ? 1e-6 : 0.01)));
    }
}
