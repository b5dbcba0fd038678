using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Derives from paths, and the schemes of the relays on them, who sends with whom and who listens.</summary>
/// <param name="sharesCircuits">Whether sensors with the same path share a circuit even if only some of them are answered.</param>
internal sealed class TurnBuilder(GroupPlan[] groups, bool sharesCircuits = true)
{
    private readonly Dictionary<string, Turn> _entries = [];
    private readonly Dictionary<string, Circuit> _shared = [];
    private readonly List<Circuit> _circuits = [];

    public List<Turn> Turns { get; } = [];

    public List<StandingListen> Listens { get; } = [];

    /// <summary>In the order in which packets pass them. The first holds all turns of sensors, if there are any.</summary>
    public List<Step> Steps { get; } = [];

    /// <param name="path">From the first hop to the destination.</param>
    public Route AddSensors(GroupPlan sensors, int[] path)
    {
        int decoder = Array.FindIndex(path, node => !Spec(node).Repeats);
        string key = $"{sensors.Leader}: {string.Join(' ', path[..(decoder + 1)])}";
        if (!_entries.TryGetValue(key, out Turn? access))
        {
            access = _entries[key] = Add(new Turn(Turns.Count, Turn.Sensors, groups[sensors.Leader]) { Lanes = [new Lane(1, path[decoder])] });
            Carry([access], null, path[..decoder], path[decoder]);
        }

        if (!access.Groups.Contains(sensors))
        {
            access.Groups.Add(sensors);
        }

        Circuit? circuit = null;
        if (decoder < path.Length - 1)
        {
            key = $"{sharesCircuits || sensors.Returns}: {string.Join(' ', path[decoder..])}";
            circuit = _shared[key] = _shared.GetValueOrDefault(key) ?? NewCircuit(path[decoder..]);
            circuit.Forward = true;
            circuit.Backward |= sensors.Returns;
        }

        return new Route(access, circuit, 1, path[^1]);
    }

    /// <param name="path">From the terminal to its destination.</param>
    public Route AddTerminal(GroupPlan terminals, int[] path)
    {
        Circuit circuit = NewCircuit(path);
        (circuit.Forward, circuit.Backward) = (terminals.Spec.Traffic is not null, terminals.Returns);
        return new Route(null, circuit, 1, path[^1]);
    }

    /// <summary>Adds the turns of all circuits, now that it is known which ways they are used.</summary>
    public void Finish()
    {
        if (Turns.Where(turn => turn.IsAccess).ToArray() is { Length: > 0 } access)
        {
            Steps.Insert(0, new Step(access, null));
        }

        _circuits.ForEach(AddTurns);
    }

    private NodeSpec Spec(int node) => GroupPlan.Containing(groups, node).Spec;

    private Circuit NewCircuit(int[] nodes)
    {
        _circuits.Add(new Circuit(_circuits.Count, nodes));
        return _circuits[^1];
    }

    /// <summary>Cuts a circuit at the nodes that hold packets. Between two of them lie no nodes, or repeaters, or PLNC relays.</summary>
    private List<int[]> Legs(Circuit circuit)
    {
        int[] nodes = circuit.Nodes;
        List<int[]> legs = [];
        for (int from = 0, to = 1; to < nodes.Length; from = to++)
        {
            bool repeats = Spec(nodes[to]).Repeats;
            while (repeats ? Spec(nodes[to]).Repeats : circuit is { Forward: true, Backward: true } && Codes(nodes[to], RelayScheme.Plnc) && !Spec(nodes[to + 1]).Repeats)
            {
                to++;
            }

            legs.Add(nodes[from..(to + 1)]);
        }

        return legs;
    }

    private bool Codes(int node, RelayScheme scheme) => Spec(node) is { Role: Role.Relay, Repeats: false } spec && spec.Scheme == scheme;

    private void AddTurns(Circuit circuit)
    {
        List<int[]> legs = Legs(circuit);
        bool twoWay = circuit is { Forward: true, Backward: true };
        int[] xorAfter = [.. Enumerable.Range(0, legs.Count - 1).Where(leg => twoWay && legs[leg].Length == 2 && legs[leg + 1].Length == 2 && Codes(legs[leg][1], RelayScheme.Xor))];
        Step? last = null;
        for (int leg = 0; leg < legs.Count && circuit.Forward; leg++)
        {
            last = twoWay && IsExchange(legs[leg]) ? Exchange(circuit, legs[leg], last) : xorAfter.Contains(leg - 1) ? last : OneWay(circuit, legs[leg], 1, last);
        }

        for (int leg = legs.Count - 1; leg >= 0 && circuit.Backward; leg--)
        {
            last = (twoWay && IsExchange(legs[leg])) || xorAfter.Contains(leg) ? last : OneWay(circuit, [.. Enumerable.Reverse(legs[leg])], -1, last);
        }

        foreach (int leg in xorAfter)
        {
            Turn broadcast = Own(legs[leg][1], circuit, [new Lane(-1, legs[leg][0]), new Lane(1, legs[leg + 1][1])]);
            last = AddStep([broadcast], last);
            Array.ForEach(broadcast.Lanes, lane => Listen(lane.Taker, Hearing.Words, [broadcast], [[broadcast]]));
        }
    }

    /// <summary>Whether both ends of a leg send at once if both have packets.</summary>
    private bool IsExchange(int[] leg) =>
        leg.Length > 2 && (!Spec(leg[1]).Repeats || (leg.Length == 3 && !Spec(leg[1]).Cooperates));

    private Step OneWay(Circuit circuit, int[] leg, int direction, Step? after)
    {
        Turn turn = Own(leg[0], circuit, [new Lane(direction, leg[^1])]);
        return Carry([turn], AddStep([turn], after), leg[1..^1], leg[^1])!;
    }

    private Step Exchange(Circuit circuit, int[] leg, Step? after)
    {
        if (Spec(leg[1]).Repeats)
        {
            Turn[] ends = [Own(leg[0], circuit, [new Lane(1, leg[2])]), Own(leg[2], circuit, [new Lane(-1, leg[0])])];
            (Turn[][] branches, Step? last) = Repeat(ends, AddStep(ends, after), [leg[1]]);
            Add(new StandingListen(Listens.Count, leg[0], Hearing.RepeatedWithOwn, [ends[1]], branches) { Own = ends[0] });
            Add(new StandingListen(Listens.Count, leg[2], Hearing.RepeatedWithOwn, [ends[0]], branches) { Own = ends[1] });
            return last!;
        }

        // Every other node sends in one phase and the rest in the next, so each relay hears both its neighbours at once.
        int[][] neighbours = [.. Enumerable.Range(0, leg.Length).Select(place => new[] { place - 1, place + 1 }.Where(other => other >= 0 && other < leg.Length).ToArray())];
        Turn[] turns = [.. neighbours.Select((others, place) =>
            Own(leg[place], circuit, [.. others.Select(other => new Lane(other - place, leg[other]))], echoes: others.Length == 1 && leg.Length > 3))];
        for (int place = 0; place < leg.Length; place++)
        {
            Turn[] heard = [.. neighbours[place].Select(other => turns[other])];
            Listen(leg[place], heard.Length == 2 ? Hearing.Xor : Hearing.Words, heard, [heard]);
        }

        return AddStep([.. turns.Where((_, place) => place % 2 == 1)], AddStep([.. turns.Where((_, place) => place % 2 == 0)], after));
    }

    /// <summary>Brings frames through any repeaters to the node that decodes them. Gives the last step.</summary>
    private Step? Carry(Turn[] sources, Step? step, int[] repeaters, int decoder)
    {
        (Turn[][] branches, Step? last) = Repeat(sources, step, repeaters);
        Listen(decoder, repeaters.Length > 0 ? Hearing.Repeated : Hearing.Words, sources, branches);
        return last;
    }

    private (Turn[][] Branches, Step? Last) Repeat(Turn[] sources, Step? step, int[] repeaters)
    {
        Turn[][] branches = [sources];
        foreach (int repeater in repeaters)
        {
            GroupPlan group = GroupPlan.Containing(groups, repeater);
            NodeSpec spec = group.Spec;
            Turn[] turns = [.. (spec.Parallel == ParallelRelays.None ? [repeater] : group.Members).Select(member => Add(new Turn(Turns.Count, member, sources[0].Source)))];
            bool selects = spec.Parallel == ParallelRelays.Selection;
            foreach (Turn turn in turns)
            {
                Hearing hearing = spec.Scheme == RelayScheme.DecodeAndForward ? Hearing.Words : Hearing.Samples;
                Add(new StandingListen(Listens.Count, turn.Sender, hearing, sources, branches) { Repeat = turn, Rivals = selects ? turns : [] });
            }

            Turn[][] phases = selects ? [turns] : [.. turns.Select(turn => new[] { turn })];
            foreach (Turn[] together in phases)
            {
                step = AddStep(together, step, atOnce: true);
            }

            branches = spec.DirectLink ? [.. branches, .. phases] : phases;
        }

        return (branches, step);
    }

    private Turn Own(int sender, Circuit circuit, Lane[] lanes, bool echoes = false)
    {
        GroupPlan group = GroupPlan.Containing(groups, sender);
        return Add(new Turn(Turns.Count, sender, group) { Circuit = circuit, Lanes = lanes, Echoes = echoes, Groups = { group }, Numbers = { group.SenderNumber(sender) } });
    }

    private Step AddStep(Turn[] turns, Step? after, bool atOnce = false)
    {
        Steps.Add(new Step(turns, after, atOnce));
        return Steps[^1];
    }

    private void Listen(int node, Hearing hearing, Turn[] sources, Turn[][] branches) => Add(new StandingListen(Listens.Count, node, hearing, sources, branches));

    private Turn Add(Turn turn)
    {
        Turns.Add(turn);
        return turn;
    }

    private void Add(StandingListen listen)
    {
        Listens.Add(listen);
        for (int branch = 0; branch < listen.Branches.Length; branch++)
        {
            foreach (Turn turn in listen.Branches[branch])
            {
                turn.Hearers.Add((listen, branch));
            }
        }

        foreach (Turn source in listen.Hearing == Hearing.Samples ? [] : listen.Sources)
        {
            source.Decoders.Add(listen);
        }
    }
}
