using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Looks at the first replication's routes and schedule before the run, to describe them and to name what is out of reach.</summary>
internal sealed class Survey(NetworkPlan plan)
{
    private const int MostSensors = 2000;
    private const int MostNamed = 5;
    private const int MostPhasesListed = 12;
    private const double MostTurnsAcrossChips = 0.25;

    /// <summary>Other replications, and the sensors not looked at, may have longer links.</summary>
    private const double FlightMargin = 1.5;

    public Drop Drop { get; } = new(plan, 0, plan.Spec.Channel.PathLoss is null && plan.PhaseTicks is not null ? int.MaxValue : MostSensors);

    private bool IsRandom => plan.Spec.Channel.Shadowing.Db > 0 || plan.Spec.Channel.PathLoss!.IsRandom || plan.Groups.Any(group =>
        group.Spec.Position is DiscLayout or CellLayout or RingLayout { Spread: Spread.Random } or LineLayout { Spread: Spread.Random });

    /// <summary>The time of flight, in samples, that receivers should be ready for.</summary>
    public double LongestFlight() => (IsRandom ? FlightMargin : 1) * Links().Select(link => Drop.Budget!.Flight(link.Sender, link.Listen.Node)).DefaultIfEmpty().Max();

    /// <summary>The plan with what was found.</summary>
    public NetworkPlan Review(Checks checks)
    {
        List<(string, string)> layout = [];
        if (plan.PhaseTicks is not null)
        {
            IReadOnlyList<Turn>[] phases = [.. Drop.Timetable.Phases];
            layout.Add(("Schedule", $"{phases.Length} {(phases.Length == 1 ? "phase" : "phases")} in {1e3 * plan.Seconds(Drop.Timetable.Cycle):G6} ms{(Drop.Budget is not null && IsRandom ? ", in the first replication" : "")}"));
            layout.AddRange(phases.Take(phases.Length <= MostPhasesListed ? phases.Length : 0).Select((turns, index) => ($"Phase {index + 1}", List([.. turns.Select(Describe).Distinct()], "; "))));
        }

        if (Drop.Budget is not null)
        {
            CheckRoutes(checks);
            layout.AddRange(Links().GroupBy(link => plan.GroupOf(link.Sender).Index).Select(links => ReviewLinks(plan.Groups[links.Key], [.. links], checks)));
        }

        return plan with { Cycle = Drop.Timetable.Cycle, Layout = layout };
    }

    private static string List(string[] names, string separator = ", ") =>
        string.Join(separator, names.Take(MostNamed)) + (names.Length > MostNamed ? $" and {names.Length - MostNamed:N0} more" : "");

    private string Name(int node) => plan.GroupOf(node).NameOf(node);

    private string Describe(Turn turn) => turn.IsAccess
        ? $"{List([.. turn.Groups.Select(group => group.Name)])} -> {List([.. turn.Hearers.Select(hearer => plan.GroupOf(hearer.Listen.Node).Name).Distinct()])}"
        : $"{Name(turn.Sender)} -> {List([.. turn.Hearers.Select(hearer => Name(hearer.Listen.Node))])}";

    private IEnumerable<(Turn Turn, int Sender, StandingListen Listen)> Links() =>
        from sending in Drop.Turns.Where(turn => !turn.IsAccess).Select(turn => (Turn: turn, turn.Sender))
            .Concat(Enumerable.Range(0, plan.Nodes).Where(node => Drop.Routes[node]?.Access is not null).Select(node => (Turn: Drop.Routes[node]!.Access!, Sender: node)))
        from hearer in sending.Turn.Hearers
        select (sending.Turn, sending.Sender, hearer.Listen);

    private void CheckRoutes(Checks checks)
    {
        var paths = new PathFinder(plan, Drop.Budget);
        foreach (GroupPlan group in plan.Groups.Where(group => group.Via is null))
        {
            int[] lost = [.. group.Role == Role.Sensor ? paths.CutOff(group) : group.Members.Where(node => Drop.Routes[node] is null)];
            if (lost.Length == 0)
            {
                continue;
            }

            string problem = $"{Words.Quote(plan.Groups[group.Destination].Name)} is unreachable from {List([.. lost.Select(Name)])}: no route has an Es/N0 of {plan.Spec.Routing.MinEsN0} on every link";
            const string Remedy = "Add relays or power, move the nodes, lower routing.min_esn0, or give the route by 'via'.";
            NodeSpec place = plan.GroupOf(lost[0]).Spec;
            if (IsRandom)
            {
                checks.Warn(place, nameof(NodeSpec.Position), $"{problem} in the first replication. {(group.Role == Role.Sensor ? "Such relays stay unused." : "Such packets are lost as no_route.")}", Remedy);
            }
            else
            {
                checks.Error(place, nameof(NodeSpec.Position), $"{problem}.", Remedy);
            }
        }
    }

    /// <summary>A delay turns the phase from one sub-carrier to the next, and so makes a sequence unlike the one that is looked for.</summary>
    private static void CheckChips(GroupPlan group, double flight, Checks checks)
    {
        if (group is { Phy.Spreading: { } spreading, Kind.Waveform: { } waveform } && flight * (spreading.TileWidth - 1) / waveform.FftSize is > MostTurnsAcrossChips and double turns)
        {
            checks.Warn(spreading, nameof(SpreadingSpec.Length), $"The time of flight turns the phase by up to {360 * turns:0} degrees across the chips of {Words.Quote(group.Name)}, so that far senders will be missed.", "Use a narrower band or 'along: time', or 'channel.propagation_delay: false' for senders that make up for it.");
        }
    }

    private (string, string) ReviewLinks(GroupPlan group, (Turn Turn, int Sender, StandingListen Listen)[] links, Checks checks)
    {
        double[] esN0 = [.. links.Select(link => Drop.EsN0(link.Turn.Kind, link.Sender, link.Listen.Node) * Drop.PowerShare(link.Turn, link.Sender))];

        // Below an Eb/N0 of ln 2 no code can work.
        string[] mute = [.. links.Zip(esN0)
            .GroupBy(link => link.First.Sender, link => link.Second * link.First.Listen.Receiver.Antennas * link.First.Turn.Kind.Design!.SentSymbols / link.First.Turn.Kind.Design.PayloadBits)
            .Where(ebN0 => ebN0.Max() < Math.Log(2)).Select(sender => Name(sender.Key))];
        if (mute.Length > 0 && (!IsRandom || 2 * mute.Length > links.Length))
        {
            checks.Warn(group.Spec, nameof(NodeSpec.Position), $"The next node is unreachable from {List(mute)}: the mean Eb/N0 there is below Shannon's limit.", "Add relays or power, or move the nodes, unless that is meant.");
        }

        CheckChips(group, links.Max(link => Drop.Budget!.Flight(link.Sender, link.Listen.Node)), checks);
        double[] decibels = [.. esN0.Order().Select(ratio => 10 * Math.Log10(ratio))];
        return ($"Links from {group.Name}", decibels[^1] - decibels[0] < 0.05 ? $"mean Es/N0 {decibels[0]:0.##} dB" : $"mean Es/N0 from {decibels[0]:0.#} to {decibels[^1]:0.#} dB, median {decibels[decibels.Length / 2]:0.#} dB");
    }
}
