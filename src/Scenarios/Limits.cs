namespace NetSim.Scenarios;

/// <summary>Bounds on the input, far above real use, so that a slip is refused at once and does not exhaust the machine.</summary>
internal static class Limits
{
    public const int ScenarioBytes = 1 << 20;

    /// <summary>All the files that a scenario refers to, together.</summary>
    public const int FileBytes = 256 << 20;

    public const int LineLength = 1 << 20;

    public const int Nesting = 32;

    public const int Aliases = 1000;

    /// <summary>Keys and values of a scenario, with every alias written out.</summary>
    public const int Values = 200_000;

    public const int Groups = 1000;

    public const int NameLength = 100;

    /// <summary>Mistakes reported for one scenario.</summary>
    public const int Problems = 100;

    public const int Devices = 10_000_000;

    /// <summary>Coordinates and lengths, in metres.</summary>
    public const double Extent = 1e9;

    /// <summary>The estimate for one replication, on all machines together.</summary>
    public const long MemoryBytes = 64L << 30;

    public const int SweptKeys = 32;

    public const int SweepPoints = 10_000;

    public const int Replications = 100_000_000;
}
