namespace NetSim.Phy.Numerics;

/// <summary>What a random stream is for. Each user keeps its own in a static field; renaming one changes results.</summary>
internal readonly struct Purpose
{
    public Purpose(string name)
    {
        uint hash = 2166136261;
        foreach (char letter in name)
        {
            hash = (hash ^ letter) * 16777619; // FNV-1a
        }

        // The top bit keeps the counters that derive keys apart from those that yield draws.
        Code = hash | 0x8000_0000;
    }

    public uint Code { get; }
}
