using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Scenarios.Waveforms;

[Variants("type")]
internal abstract record PulseSpec : Spec
{
    protected const int GreatestOverlap = 64;

    public abstract Pulse Build();
}

[Variant("rectangle", "Constant for one symbol.")]
internal sealed record RectangleSpec : PulseSpec
{
    public override Pulse Build() => new Rectangle();
}

[Variant("root-raised-cosine", "The root of a raised-cosine spectrum.")]
internal sealed record RootRaisedCosineSpec : PulseSpec
{
    [Key("The excess bandwidth.", Above = 0, Max = 1)]
    public Ratio RollOff { get; init; } = new(0.5);

    [Key("The symbols to which it is cut.", Min = 1, Max = GreatestOverlap)]
    public int Overlap { get; init; } = 8;

    public override Pulse Build() => new RootRaisedCosine(RollOff.Value, Overlap);
}

[Variant("half-cosine", "One lobe of a cosine in frequency: the root-raised cosine with a roll-off of 1.")]
internal sealed record HalfCosineSpec : PulseSpec
{
    [Key("The symbols to which it is cut.", Min = 1, Max = GreatestOverlap)]
    public int Overlap { get; init; } = 8;

    public override Pulse Build() => new RootRaisedCosine(1, Overlap);
}

[Variant("gaussian", "exp(-pi rho t^2), with t in symbols: the best localised, and not orthogonal.")]
internal sealed record GaussianPulseSpec : PulseSpec
{
    [Key("Greater is shorter in time and wider in frequency. 1 suits QAM, and 2 suits OQAM.", Min = 0.05, Max = 20)]
    public double Rho { get; init; } = 1;

    public override Pulse Build() => new Gaussian(Rho);
}

[Variant("phydyas", "The PHYDYAS pulse, nearly orthogonal with OQAM.")]
internal sealed record PhydyasSpec : PulseSpec
{
    [Key("Its length in symbols.", Min = Phydyas.LeastOverlap, Max = Phydyas.GreatestOverlap)]
    public int Overlap { get; init; } = 4;

    public override Pulse Build() => new Phydyas(Overlap);
}

[Variant("egf", "The extended Gaussian function, orthogonal with OQAM.")]
internal sealed record ExtendedGaussianSpec : PulseSpec
{
    [Key("That of the Gaussian from which it is made; 2 gives the IOTA pulse.", Min = 1, Max = 4)]
    public double Rho { get; init; } = 2;

    [Key("The symbols to which it is cut.", Min = 1, Max = GreatestOverlap)]
    public int Overlap { get; init; } = 6;

    public override Pulse Build() => new ExtendedGaussian(Rho, Overlap);
}

[Variant("npr1", "A pulse of one symbol's length, nearly orthogonal with OQAM.")]
internal sealed record Npr1Spec : PulseSpec
{
    public override Pulse Build() => new Npr1();
}
