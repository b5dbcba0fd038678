namespace NetSim.Scenarios.Planning;

/// <summary>A path of nodes that take turns, with phases of its own in the schedule.</summary>
internal sealed class Circuit(int id, int[] nodes)
{
    public int Id => id;

    public int[] Nodes => nodes;

    /// <summary>Whether anything passes the nodes in their order.</summary>
    public bool Forward { get; set; }

    public bool Backward { get; set; }

    /// <summary>+1 if a node lies after another, otherwise -1.</summary>
    public int Direction(int from, int to) => Math.Sign(Array.IndexOf(nodes, to) - Array.IndexOf(nodes, from));
}

/// <summary>The packets that go one way along a circuit, and the node that is to take them from a frame.</summary>
internal readonly record struct Lane(int Direction, int Taker);

/// <summary>A recurring chance to send: of one node, or of all the sensors that contend for one receiver. Fixed once the drop is built.</summary>
/// <param name="source">The group whose kind of frame is sent. A repeater sends that of another.</param>
internal sealed class Turn(int id, int sender, GroupPlan source)
{
    /// <summary>Stands for the sender of a turn in which sensors contend.</summary>
    public const int Sensors = -1;

    public int Id => id;

    public int Sender => sender;

    public bool IsAccess => sender == Sensors;

    public GroupPlan Source => source;

    public FrameKind Kind => source.Kind!;

    public Circuit? Circuit { get; init; }

    /// <summary>Two where the frame is the XOR of both directions; none for a repeater.</summary>
    public Lane[] Lanes { get; init; } = [];

    /// <summary>Whether it ends a chain of PLNC relays, and so sends back what it last received, for them to cancel.</summary>
    public bool Echoes { get; init; }

    /// <summary>The groups whose members send in it.</summary>
    public List<GroupPlan> Groups { get; } = [];

    /// <summary>Their rising numbers within the kind of frame.</summary>
    public List<int> Numbers { get; } = [];

    /// <summary>The listens whose samples it is meant to be in.</summary>
    public List<(StandingListen Listen, int Branch)> Hearers { get; } = [];

    /// <summary>The listens that decode its frames, at once or after repeaters.</summary>
    public List<StandingListen> Decoders { get; } = [];

    /// <summary>When its phase begins.</summary>
    public Recurrence Chances { get; set; }

    public bool IsHeardBy(int node)
    {
        foreach ((StandingListen listen, _) in Hearers)
        {
            if (listen.Node == node)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A node that listens at Offset + n Period for as long as frames may come. Fixed once the drop is built.</summary>
/// <param name="sources">The turns whose frames it is after.</param>
/// <param name="branches">For each phase that it takes in, the turns that bring them.</param>
internal sealed class StandingListen(int id, int node, Hearing hearing, Turn[] sources, Turn[][] branches)
{
    public int Id => id;

    public int Node => node;

    public Hearing Hearing => hearing;

    public Turn[] Sources => sources;

    public Turn[][] Branches => branches;

    /// <summary>The turn in which the node sends on at once what it hears here; null if it takes the packets out.</summary>
    public Turn? Repeat { get; init; }

    /// <summary>Under selection, the turns of all the relays that might repeat, this one included.</summary>
    public Turn[] Rivals { get; init; } = [];

    /// <summary>The node's own turn, if its frame comes back among the others.</summary>
    public Turn? Own { get; init; }

    public ReceiverPlan Receiver { get; set; } = null!;

    /// <summary>Of its last branch.</summary>
    public long Offset => branches[^1][0].Chances.Offset;

    public long Period => Receiver.Stride > 0 ? Receiver.Stride : branches[^1][0].Chances.Period;

    /// <summary>The senders that its receiver looks for, by their rising numbers within the kind of frame.</summary>
    public int[] Candidates => [.. sources.Concat(Own is null ? [] : [Own]).SelectMany(turn => turn.Numbers).Order()];

    /// <summary>How long before the last a branch begins.</summary>
    public long Lag(int branch) => Offset - branches[branch][0].Chances.Offset;
}

/// <summary>Turns that are taken at the same time.</summary>
/// <param name="After">The step that brings what this one sends.</param>
/// <param name="AtOnce">Whether it must follow that within the same cycle, as a repeater keeps no queue.</param>
internal sealed record Step(Turn[] Turns, Step? After, bool AtOnce = false)
{
    public int Phase { get; set; }
}
