using NetSim.Actors.Cluster.Messaging;

namespace NetSim.Actors.Cluster.Working;

/// <summary>
/// How many requests for detection one member of a team has open at each. A member gets its next when it has answered
/// one, so faster ones take more, and no more samples are under way than will soon be needed.
/// </summary>
internal sealed class DetectionShares
{
    /// <summary>Enough for another member to go on while its answers travel and this one is busy rendering.</summary>
    private const int OpenPerRemoteThread = 4;

    private readonly int[] _limits;
    private readonly int[] _open;
    private readonly int _rank;

    public DetectionShares(TeamLayout team, int rank)
    {
        // Members with partitions have listeners of their own, so they help only if there are no others.
        bool allHost = team.Hosts.Distinct().Count() == team.Threads.Length;
        _limits = [.. team.Threads.Select((threads, member) => member == rank ? threads : team.SharesDetection && (allHost || !team.Hosts.Contains(member)) ? OpenPerRemoteThread * threads : 0)];
        _open = new int[_limits.Length];
        _rank = rank;
    }

    /// <summary>What the clock must keep in flight for all to be busy.</summary>
    public static int Windows(TeamLayout team) => (OpenPerRemoteThread + 1) * team.Threads.Sum();

    /// <summary>The member for one more request, or null if all have enough. This one comes last, as it also has the devices to run.</summary>
    public int? Take()
    {
        int? member = Enumerable.Range(0, _limits.Length).Where(each => _open[each] < _limits[each]).Cast<int?>()
            .MinBy(each => each == _rank ? 1 : (double)_open[each!.Value] / _limits[each.Value]);
        if (member is { } taken)
        {
            _open[taken]++;
        }

        return member;
    }

    /// <summary>Counts a request that goes to a member beyond its share, as that has offered to take it.</summary>
    public void Give(int member) => _open[member]++;

    public void Return(int member) => _open[member]--;
}
