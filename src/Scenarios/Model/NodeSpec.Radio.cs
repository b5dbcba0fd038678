using NetSim.Scenarios.Geometry;

namespace NetSim.Scenarios.Model;

internal sealed partial record NodeSpec
{
    [Key("The mean power of a frame, antenna gain included. If absent: 14 dBm for sensors and terminals, 27 dBm for relays and base stations.", Min = -100, Max = 90)]
    public Power? TransmitPower { get; init; }

    [Key("How far the receiver's noise lies above -174 dBm/Hz.", Min = 0, Max = 100)]
    public Decibels NoiseFigure { get; init; } = new(5);

    [Key("Lowers the power towards a near receiver, from the mean loss of the link.")]
    public PowerControlSpec? PowerControl { get; init; }

    public Power GreatestPower => TransmitPower ?? new Power(Role is Role.Sensor or Role.Terminal ? 14 : 27);
}

internal sealed record PowerControlSpec : Spec
{
    [Key("The mean Es/N0 to aim for. The power never exceeds transmit_power.", Name = "esn0", Required = true, Min = -100, Max = 100)]
    public Decibels EsN0 { get; init; }

    [Key("The share, in decibels, of the excess over that aim which is given up.", Min = 0, Max = 1)]
    public Ratio Compensation { get; init; } = new(1);

    /// <summary>The share of its greatest power that a sender uses on a link that would have this Es/N0.</summary>
    public double Share(double esN0) => Math.Min(1, Math.Pow(EsN0.Linear / esN0, Compensation.Value));
}

internal sealed partial record ChannelSpec
{
    [Key("Derives every link from positions, powers and noise figures, in place of esn0 or ebn0. Every frame then reaches every receiver.")]
    public PathLossSpec? PathLoss { get; init; }

    [Key("The standard deviation of log-normal shadowing, drawn for each pair of nodes and the same in both directions.", Min = 0, Max = 30)]
    public Decibels Shadowing { get; init; }

    [Key("Whether frames arrive late by their distance over the speed of light.")]
    public bool PropagationDelay { get; init; } = true;

    [Key("Frames for others that arrive with a mean Es/N0 below this are added as Gaussian noise of their summed power, which is faster.", Min = -300, Max = 100)]
    public Decibels AsNoiseBelow { get; init; } = new(-10);

    public bool Delays => PathLoss is not null && PropagationDelay;
}
