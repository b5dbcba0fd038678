using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>A node group, whose members have consecutive ids.</summary>
/// <param name="Phy">Of the frames that it sends.</param>
/// <param name="Destination">The index of the group that its packets are for; -1 if there is none.</param>
internal sealed record GroupPlan(int Index, string Name, NodeSpec Spec, PhySpec Phy, int FirstNode, int Destination)
{
    public int Count => Spec.Count;

    public Role Role => Spec.Role;

    /// <summary>Whether routes begin here. A base station's packets take them backwards.</summary>
    public bool HasRoutes => Role is Role.Sensor or Role.Terminal && Destination >= 0;

    /// <summary>The indices of the groups of relays on its routes; null where routes are found by link budget.</summary>
    public int[]? Via { get; init; } = [];

    /// <summary>Whether packets or acknowledgements come back along its routes.</summary>
    public bool Returns { get; init; }

    /// <summary>Whether its members take the routes of their partners, in an earlier group, backwards.</summary>
    public bool Mirrors { get; init; }

    /// <summary>Of sensors: the first group that sends frames like theirs.</summary>
    public int Leader { get; init; } = Index;

    public int PacketBits => (Spec.PacketSize ?? Phy.Payload).Bits;

    /// <summary>Not in decibels. It is kept because every frame needs it.</summary>
    public double Gain { get; } = Spec.Gain.Linear;

    /// <summary>What its radios draw while they send, kept for the same reason.</summary>
    public double SendingWatts { get; } = Spec.Consumption.Sending.Watts;

    public string RoleWord { get; } = Keys.Words.Of(Spec.Role);

    public OffsetModel Offsets { get; init; } = OffsetModel.None;

    /// <summary>Null for a group that builds no frames of its own, replies apart.</summary>
    public FrameKind? Kind { get; init; }

    /// <summary>The number of the group's first member among the senders of its kind of frame.</summary>
    public int FirstSender { get; init; }

    /// <summary>The sensors' receiver for the answer to a frame; null where none is sent.</summary>
    public ReceiverPlan? Reply { get; init; }

    /// <summary>The sensors' receiver for a base station's packets; null where it sends them none.</summary>
    public ReceiverPlan? Commands { get; init; }

    public IEnumerable<int> Members => Enumerable.Range(FirstNode, Count);

    public int SenderNumber(int node) => FirstSender + node - FirstNode;

    /// <summary>The member that falls to one of so many others, if they are shared out in equal runs.</summary>
    public int ShareOf(int index, int count) => FirstNode + (int)((long)index * Count / count);

    public string NameOf(int node) => Count == 1 ? Name : $"{Name}[{node - FirstNode}]";

    public static GroupPlan Containing(GroupPlan[] groups, int node)
    {
        int low = 0, high = groups.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = groups[middle].FirstNode <= node ? (middle, high) : (low, middle - 1);
        }

        return groups[low];
    }
}
