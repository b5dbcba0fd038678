namespace NetSim.Phy.Numerics;

/// <summary>
/// Names one counter-based random stream. Keys form a tree from the seed and the replication down, so a draw depends
/// on what it is for and never on the thread, the machine or the order of events.
/// </summary>
internal readonly record struct RandomKey(uint Word0, uint Word1, uint Word2, uint Word3)
{
    public static RandomKey ForReplication(long seed, int replication) => new((uint)seed, (uint)(seed >> 32), (uint)replication, 0);

    /// <summary>An independent key for a purpose, a node (or any other index) and a time (or any other count).</summary>
    public RandomKey For(Purpose purpose, int node = 0, long time = 0)
    {
        uint x0 = (uint)time, x1 = (uint)(time >> 32), x2 = (uint)node, x3 = purpose.Code;
        Threefry.Encrypt(this, ref x0, ref x1, ref x2, ref x3);
        return new RandomKey(x0, x1, x2, x3);
    }

    public RandomStream Stream() => new(this);
}
