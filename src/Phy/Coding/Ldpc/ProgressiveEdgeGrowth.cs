using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// Builds a parity-check matrix edge by edge, joining each variable to the least used of the checks farthest from it
/// (Hu, Eleftheriou and Arnold, "Regular and irregular progressive edge-growth Tanner graphs").
/// </summary>
internal sealed class ProgressiveEdgeGrowth
{
    // The search goes no deeper once it has reached this many checks, which bounds the time for long codes.
    private const int SearchLimit = 600;

    private static readonly Purpose Ties = new("progressive edge growth");

    private readonly List<int>[] _variablesOf;
    private readonly List<int>[] _checksOf;
    private readonly int[] _degrees;
    private readonly int[] _reached;
    private readonly bool[] _isNear;
    private int _leastDegree;

    private ProgressiveEdgeGrowth(int variables, int checks)
    {
        _variablesOf = [.. Enumerable.Range(0, checks).Select(_ => new List<int>())];
        _checksOf = [.. Enumerable.Range(0, variables).Select(_ => new List<int>())];
        _degrees = new int[checks];
        _reached = new int[checks];
        _isNear = new bool[checks];
    }

    /// <summary>The same sizes always give the same matrix, whatever the seed of a run.</summary>
    public static ParityCheckMatrix Build(int variables, int checks, int variableDegree)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(variableDegree, checks);
        var graph = new ProgressiveEdgeGrowth(variables, checks);
        RandomStream random = default(RandomKey).For(Ties, variables, checks).Stream();
        for (int edge = 0; edge < variables * variableDegree; edge++)
        {
            graph.Grow(edge / variableDegree, random.NextInt(checks));
        }

        return new ParityCheckMatrix(variables, [.. graph._variablesOf.Select(row => row.ToArray())]);
    }

    private void Grow(int variable, int firstTried)
    {
        int near = MarkNearChecks(variable), best = -1, least = int.MaxValue;
        for (int i = 0, check = firstTried; i < _degrees.Length && least > _leastDegree; i++, check = check + 1 < _degrees.Length ? check + 1 : 0)
        {
            if (_degrees[check] < least && !_isNear[check])
            {
                (best, least) = (check, _degrees[check]);
            }
        }

        Unmark(0, near);
        _degrees[best]++;
        _leastDegree += _degrees.AsSpan().Contains(_leastDegree) ? 0 : 1;
        _variablesOf[best].Add(variable);
        _checksOf[variable].Add(best);
    }

    /// <summary>Searches breadth first, and keeps every level but one that would leave no check over.</summary>
    private int MarkNearChecks(int variable)
    {
        int count = Mark(variable, 0);
        for (int level = 0; level < count && count < SearchLimit;)
        {
            int before = count;
            for (; level < before; level++)
            {
                foreach (int neighbour in _variablesOf[_reached[level]])
                {
                    count = Mark(neighbour, count);
                }
            }

            if (count == _reached.Length)
            {
                Unmark(before, count);
                return before;
            }
        }

        return count;
    }

    private int Mark(int variable, int count)
    {
        foreach (int check in _checksOf[variable])
        {
            if (!_isNear[check])
            {
                _isNear[check] = true;
                _reached[count++] = check;
            }
        }

        return count;
    }

    private void Unmark(int from, int to)
    {
        foreach (int check in _reached.AsSpan(from..to))
        {
            _isNear[check] = false;
        }
    }
}
