using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

/// <summary>One sender's part of the model that is fitted to the pilots.</summary>
internal sealed class SenderEstimate
{
    public int Sender { get; set; }

    /// <summary>Whether it is taken to be there whatever the pilots show.</summary>
    public bool IsCertain { get; set; }

    /// <summary>The share of its data's power that has not been cancelled from the observed points.</summary>
    public double Uncancelled { get; set; }

    /// <summary>Its frequency offset, in cycles per sample.</summary>
    public double Offset { get; set; }

    public double OffsetVariance { get; set; }

    /// <summary>Of its channel, and so the prior variance of each coefficient.</summary>
    public double Power { get; set; }

    /// <summary>The mean square error of the fitted channel's response to sent points of unit energy.</summary>
    public double Error { get; set; }

    /// <summary>A row for each mode.</summary>
    public ComplexMatrix Responses { get; } = new();

    /// <summary>A row for each antenna, a column for each mode.</summary>
    public ComplexMatrix Coefficients { get; } = new();

    /// <summary>What it adds to the observed points, a row for each antenna.</summary>
    public ComplexMatrix Fitted { get; } = new();
}
