namespace NetSim.Phy.Links.Pilots;

internal enum PilotPattern
{
    /// <summary>Spread over time and frequency.</summary>
    Scattered,

    /// <summary>Together at the frame's start, where data leak into few of them.</summary>
    Preamble,

    /// <summary>Half of them in a preamble and half scattered.</summary>
    Mixed,
}
