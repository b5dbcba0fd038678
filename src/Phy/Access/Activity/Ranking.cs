namespace NetSim.Phy.Access;

/// <summary>Keeps the candidates with the highest scores of all those offered.</summary>
internal sealed class Ranking
{
    private readonly PriorityQueue<int, float> _kept = new();
    private readonly List<int> _best = [];
    private int _size;
    private float _least;

    /// <param name="least">Only higher scores count.</param>
    public void Start(int size, float least = float.NegativeInfinity)
    {
        _kept.Clear();
        (_size, _least) = (size, size > 0 ? least : float.PositiveInfinity);
    }

    public void Offer(int candidate, float score)
    {
        if (!(score > _least))
        {
            return;
        }

        if (_kept.Count < _size)
        {
            _kept.Enqueue(candidate, score);
            return;
        }

        _kept.EnqueueDequeue(candidate, score);
        _kept.TryPeek(out _, out _least);
    }

    /// <summary>Offers every candidate that is not settled.</summary>
    public void OfferAll(ActivityProblem problem, Span<float> scores)
    {
        foreach (int candidate in problem.Settled)
        {
            scores[candidate] = float.NegativeInfinity;
        }

        for (int candidate = 0; candidate < problem.Candidates; candidate++)
        {
            if (scores[candidate] > _least)
            {
                Offer(candidate, scores[candidate]);
            }
        }
    }

    /// <summary>The best first. The list is reused by the next call.</summary>
    public List<int> Finish()
    {
        _best.Clear();
        while (_kept.TryDequeue(out int candidate, out _))
        {
            _best.Add(candidate);
        }

        _best.Reverse();
        return _best;
    }

    public void FinishInto(ICollection<int> candidates)
    {
        foreach (int candidate in Finish())
        {
            candidates.Add(candidate);
        }
    }
}
