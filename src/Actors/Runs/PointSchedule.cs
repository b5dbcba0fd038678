using NetSim.Results.Estimates;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;

namespace NetSim.Actors.Runs;

/// <summary>Hands out the replications of one sweep point, and shows them to its stop rule in index order however they finish.</summary>
internal sealed class PointSchedule(int index, RunSpec run, bool linksLast)
{
    private readonly StopRule _rule = new(run, linksLast);
    private readonly Dictionary<int, Tally> _waiting = [];
    private (StopReason Reason, int Replications)? _stored;
    private int _next;

    public int Index => index;

    public StopReason Reason => _stored?.Reason ?? _rule.Reason;

    public bool IsFinished => Reason != StopReason.Unfinished;

    /// <summary>The replications that count so far.</summary>
    public int Counted => _stored?.Replications ?? _rule.Count;

    /// <summary>Those, and the ones that wait for an earlier one.</summary>
    public int Done => Counted + _waiting.Count;

    public int Expected => _stored?.Replications ?? _rule.Expected;

    /// <summary>Whether <see cref="Expected"/> rests on anything.</summary>
    public bool HasForecast => IsFinished || run.Until is null || Counted >= StopRule.MinReplications;

    public int Limit => _rule.Limit;

    public void FinishedEarlier(StopReason reason, int replications) => _stored = (reason, replications);

    /// <summary>The next replication to start, or null.</summary>
    /// <param name="lead">How far it may lie beyond those counted, which bounds the memory that a slow one can cost.</param>
    /// <param name="speculate">Whether to start one that the stop rule will probably not need.</param>
    public int? Take(int lead, bool speculate)
    {
        _next = Math.Max(_next, Counted);
        while (_waiting.ContainsKey(_next))
        {
            _next++;
        }

        return !IsFinished && _next < (speculate ? Limit : Expected) && _next < Counted + lead ? _next++ : null;
    }

    public void Add(Tally tally)
    {
        _waiting.Add(tally.Replication, tally);
        while (!IsFinished && _waiting.Remove(_rule.Count, out Tally? inTurn))
        {
            _rule.Add(inTurn);
        }

        if (IsFinished)
        {
            _waiting.Clear();
        }
    }
}
