using NetSim.Phy.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Turns one sweep point into a <see cref="NetworkPlan"/>, or says why it cannot run.</summary>
internal static class Planner
{
    /// <summary>A packet's number has 31 bits.</summary>
    private const double MostPacketsPerDevice = 1e9;

    /// <summary>The plan, or null after an error.</summary>
    public static NetworkPlan? Plan(ScenarioSpec spec, Checks checks)
    {
        int errors = checks.ErrorCount;
        GroupPlan[] groups = GroupRules.Resolve(spec, checks);
        if (checks.ErrorCount > errors)
        {
            return null;
        }

        bool lte = groups.Any(group => group.Spec.Receiver.Model == ReceiverModel.LteRandomAccess);
        NetworkPlan? plan = lte ? PlanLte(spec, groups, checks) : new NetworkPlanner(spec, [.. groups], longestFlight: 0, checks).Plan();
        if (plan is not null && spec.Channel.Delays)
        {
            // Pilots must cover the times of flight, which follow from routes, which follow from the frames' energy.
            plan = new NetworkPlanner(spec, groups, new Survey(plan).LongestFlight(), checks).Plan();
        }

        if (plan is not null)
        {
            var survey = new Survey(plan);
            plan = survey.Review(checks);
            CheckTimes(plan, survey.Drop, checks);
        }

        return checks.ErrorCount > errors ? null : plan;
    }

    private static NetworkPlan? PlanLte(ScenarioSpec spec, GroupPlan[] groups, Checks checks)
    {
        // A tick is a microsecond, and the random-access channel is six resource blocks wide.
        const int Subframe = 1000, SymbolsPerSubframe = 14;
        const double Bandwidth = 1.08e6;
        GroupPlan[] stations = [.. groups.Where(group => group.Spec.Role == Role.BaseStation)];
        long period = stations[0].Spec.Receiver.Lte.PeriodSubframes * Subframe;
        if (stations.FirstOrDefault(station => station.Spec.Receiver.Lte.PeriodSubframes * Subframe != period) is { } other)
        {
            checks.Error(other.Spec.Receiver.Lte, nameof(LteSpec.PeriodSubframes), "Base stations with different periods cannot share a scenario.", "Give them all the same.");
            return null;
        }

        var preamble = new FrameKind { Id = 0, Samples = Subframe, Bandwidth = Bandwidth };
        var grant = new FrameKind { Id = 1, Samples = Subframe, IsReply = true };
        List<ReceiverPlan> receivers = [.. stations.Select((station, id) => new ReceiverPlan { Id = id, Group = station.Index, Kind = preamble, Length = Subframe, SimulatesIdleSlots = true })];
        foreach (GroupPlan sensors in groups.Where(group => group.HasRoutes))
        {
            receivers.Add(new ReceiverPlan { Id = receivers.Count, Group = sensors.Index, Kind = grant, Length = Subframe });
            groups[sensors.Index] = sensors with { Kind = preamble, FirstSender = sensors.FirstNode, Reply = receivers[^1], Leader = groups.First(group => group.HasRoutes).Index };
        }

        var time = new TimeBase(1e3 * Subframe, period, (double)Subframe / SymbolsPerSubframe);
        return new NetworkPlan(spec, time, FadingModel.None, groups, [preamble, grant], [.. receivers], reactionPeriod: Subframe);
    }

    private static void CheckTimes(NetworkPlan plan, Drop drop, Checks checks)
    {
        if (plan.Duration < 1 || plan.Duration >= Duration.MaxTicks)
        {
            checks.Error(plan.Spec.Run, nameof(RunSpec.Duration), $"This is too {(plan.Duration < 1 ? "short" : "long")} to count in samples.", $"A slot lasts {1e3 * plan.Seconds(plan.SlotTicks):G6} ms; give some number of those.");
        }

        foreach (GroupPlan group in plan.Groups)
        {
            if (PlanSummary.ExpectedPackets(plan, group) / group.Count is > MostPacketsPerDevice and double packets)
            {
                checks.Error(group.Spec, nameof(NodeSpec.Traffic), $"Each device would create about {packets:G2} packets in a replication, and the limit is {MostPacketsPerDevice:G2}.", "Check the units, or shorten the run and add replications.");
            }

            if (group.Reply is { } reply && group.Spec.Access.Timeout is { } timeout)
            {
                // The earliest start that a search may report late waits longest for its answer.
                Route route = drop.Routes[group.FirstNode]!;
                ReceiverPlan receiver = route.Access!.Decoders[^1].Receiver;
                long start = receiver.Stride == 0 ? 0 : receiver.Stride - receiver.SearchMargin;
                long answered = route.Circuit is null ? drop.DecodedTime(route.Access, start) : drop.Timetable.Cycle;
                long least = drop.DueTime(reply, answered) - start - group.Kind!.Samples;
                if (timeout.ToTicks(plan.Time) < least)
                {
                    double milliseconds = Math.Ceiling(1e6 * plan.Seconds(least)) / 1e3;
                    checks.Error(group.Spec.Access, nameof(AccessSpec.Timeout), "The acknowledgement cannot have arrived by then.", $"Use {milliseconds} ms or more, or leave the key out.");
                }
            }
        }
    }
}
