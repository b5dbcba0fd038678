using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>What a receiver believes about one frame in a slot: its channel, and the value of each point it sent.</summary>
internal sealed class GridSender(int points, int antennas)
{
    /// <summary>The sender's number in its format.</summary>
    public int Number { get; set; }

    /// <summary>The effective matrix to each antenna.</summary>
    public GridMatrix[] Channels { get; } = [.. Enumerable.Range(0, antennas).Select(_ => new GridMatrix(points))];

    /// <summary>The paths behind each matrix. Estimated ones are overwritten by the next estimate.</summary>
    public LinkChannel[] Paths { get; } = new LinkChannel[antennas];

    /// <summary>Received at one antenna in one grid point, on average, for sent points of unit energy.</summary>
    public double Power { get; set; }

    /// <summary>The part of its signal in a grid point that <see cref="Channels"/> gets wrong, being an estimate.</summary>
    public double ErrorPower { get; set; }

    /// <summary>The expected value of each sent point: the pilots, and whatever is known of the data.</summary>
    public ComplexBuffer Mean { get; } = new(VectorMath.Padded(points));

    public float[] Variance { get; } = new float[VectorMath.Padded(points)];

    /// <summary>Whether the frame was decoded or is the receiver's own, so that every variance is zero.</summary>
    public bool IsKnown { get; set; }
}
