namespace NetSim.Scenarios.Planning;

/// <summary>
/// The cycle of phases that gives every step its time. No node has two things to do in a phase. Without spatial reuse
/// each step has a phase to itself; with it, a step joins the first after its predecessor's in which all can be heard.
/// </summary>
internal sealed class Timetable
{
    private readonly List<Phase> _phases = [];
    private readonly long[] _ends;

    /// <param name="power">The mean power at a node from a scheduled turn, in any unit.</param>
    /// <param name="leastRatio">Of a hop's power to that of all others in its phase; null without spatial reuse.</param>
    public Timetable(NetworkPlan plan, List<Step> steps, Func<Turn, int, double> power, double? leastRatio)
    {
        foreach (Step step in steps)
        {
            // Under a link budget, sensors are heard everywhere and nobody can tell how loudly.
            bool isShared = leastRatio is not null && !(step.Turns[0].IsAccess && plan.Spec.Channel.PathLoss is not null);
            var joining = new Phase(step, power, isShared);
            int first = step.After is { } before ? before.Phase + 1 : step.AtOnce ? 1 : 0, count = _phases.Count;
            IEnumerable<int> choices = !isShared ? [] : Enumerable.Range(first, step.AtOnce ? count - first : count).Select(index => index % count);
            step.Phase = choices.FirstOrDefault(index => _phases[index].TryAdd(joining, power, leastRatio!.Value), count);
            if (step.Phase == count)
            {
                _phases.Add(joining);
            }
        }

        long end = 0;
        _ends = [.. _phases.Select(phase => end += phase.Turns.Max(turn => plan.PhaseTicks?[turn.Kind.Id] ?? plan.SlotTicks))];
        Cycle = _ends.Length > 0 ? end : plan.SlotTicks;
        foreach (Step step in steps)
        {
            Array.ForEach(step.Turns, turn => turn.Chances = new Recurrence(step.Phase == 0 ? 0 : _ends[step.Phase - 1], Cycle));
        }
    }

    public long Cycle { get; }

    public IEnumerable<IReadOnlyList<Turn>> Phases => _phases.Select(phase => phase.Turns);

    /// <summary>The first tick from this one on at which a phase begins.</summary>
    public long BoundaryAtOrAfter(long time)
    {
        long into = time - (Ticks.FloorDivide(time, Cycle) * Cycle);
        int found = Array.BinarySearch(_ends, into);
        return into == 0 || found >= 0 ? time : time - into + (~found < _ends.Length ? _ends[~found] : Cycle);
    }

    private sealed class Phase
    {
        private readonly HashSet<int> _busy;
        private readonly List<(int Node, double Wanted, double Others)> _hearers;
        private readonly bool _isShared;

        public Phase(Step step, Func<Turn, int, double> power, bool isShared)
        {
            (Turns, _isShared) = ([.. step.Turns], isShared);
            _hearers = !isShared ? [] : [.. step.Turns.SelectMany(turn => turn.Hearers.Select(hearer => (hearer.Listen.Node, turn.IsAccess ? 1 : power(turn, hearer.Listen.Node), 0.0)))];
            _busy = [.. step.Turns.Where(turn => !turn.IsAccess).Select(turn => turn.Sender), .. _hearers.Select(hearer => hearer.Node)];
        }

        public List<Turn> Turns { get; }

        public bool TryAdd(Phase joining, Func<Turn, int, double> power, double leastRatio)
        {
            if (!_isShared || _busy.Overlaps(joining._busy))
            {
                return false;
            }

            List<(int Node, double Wanted, double Others)> hearers = [];
            foreach ((Phase heard, Phase other) in new[] { (joining, this), (this, joining) })
            {
                foreach ((int node, double wanted, double before) in heard._hearers)
                {
                    double others = before + other.Turns.Sum(turn => turn.IsAccess ? 0 : power(turn, node));
                    if (wanted < leastRatio * others)
                    {
                        return false;
                    }

                    hearers.Add((node, wanted, others));
                }
            }

            _hearers.Clear();
            _hearers.AddRange(hearers);
            _busy.UnionWith(joining._busy);
            Turns.AddRange(joining.Turns);
            return true;
        }
    }
}
