using NetSim.Results.Estimates;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;

namespace NetSim.Actors.Runs;

/// <summary>Hands out the replications of one sweep point, and shows them to its stop rule in index order however they finish.</summary>
internal sealed class PointSchedule(int index, RunSpec run)
{
    private readonly StopRule rule = new(run);
    private readonly Dictionary<int, Tally> waiting = [];
    private (StopReason Reason, int Replications)? stored;
    private int next;

    public int Index => index;

    public StopReason Reason => stored?.Reason ?? rule.Reason;

    public bool IsFinished => Reason != StopReason.Unfinished;

    /// <summary>The replications that count so far.</summary>
    public int Counted => stored?.Replications ?? rule.Count;

    /// <summary>Those, and the ones that wait for an earlier one.</summary>
    public int Done => Counted + waiting.Count;

    public int Expected => stored?.Replications ?? rule.Expected;

    /// <summary>Whether <see cref="Expected"/> rests on anything.</summary>
    public bool HasForecast => IsFinished || run.Until is null || Counted >= StopRule.MinReplications;

    public int Limit => rule.Limit;

    public void FinishedEarlier(StopReason reason, int replications) => stored = (reason, replications);

    /// <summary>The next replication to start, or null.</summary>
    /// <param name="lead">How far it may lie beyond those counted, which bounds the memory that a slow one can cost.</param>
    /// <param name="speculate">Whether to start one that the stop rule will probably not need.</param>
    public int? Take(int lead, bool speculate)
    {
        next = Math.Max(next, Counted);
        while (waiting.ContainsKey(next))
        {
            next++;
        }

        return !IsFinished && next < (speculate ? Limit : Expected) && next < Counted + lead ? next++ : null;
    }

    public void Add(Tally tally)
    {
        waiting.Add(tally.Replication, tally);
        while (!IsFinished && waiting.Remove(rule.Count, out Tally? inTurn))
        {
            rule.Add(inTurn);
        }

        if (IsFinished)
        {
            waiting.Clear();
        }
    }
}
