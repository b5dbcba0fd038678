using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Traffic;

[Variant("mix", "The packets of several independent models together.")]
internal sealed record MixedTraffic : TrafficSpec
{
    private static readonly Purpose Part = new("part of mixed traffic");

    [Key("The models. The list may also be written in place of this section.", Required = true, Shorthand = true)]
    public ValueList<TrafficSpec> Of { get; init; } = [];

    public override bool NeedsPositions => Of.Any(part => part.NeedsPositions);

    [Check]
    public void CheckParts(Checks checks)
    {
        if (Of.Count == 0)
        {
            checks.Error(this, nameof(Of), "There is nothing to mix.", "List some traffic models.");
        }

        foreach (TrafficSpec part in Of.Where(part => part.Saturated))
        {
            checks.Error(part, null, "A saturated device has no room for other traffic.", "Use saturated on its own, or in a group of its own.");
        }
    }

    public override void CheckGroup(NodeSpec group, Checks checks)
    {
        foreach (TrafficSpec part in Of)
        {
            part.CheckGroup(group, checks);
        }
    }

    public override void CheckDuration(double seconds, Checks checks)
    {
        foreach (TrafficSpec part in Of)
        {
            part.CheckDuration(seconds, checks);
        }
    }

    public override double ExpectedPackets(TrafficContext context) => Of.Sum(part => part.ExpectedPackets(context));

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        Func<TrafficDevice, IEnumerable<double>>[] parts = [.. Of.Select((part, index) => part.Prepare(context with { Key = context.Key.For(Part, index) }))];
        return device => parts.Select(part => part(device)).Aggregate(Merge);
    }

    private static IEnumerable<double> Merge(IEnumerable<double> first, IEnumerable<double> second)
    {
        using IEnumerator<double> left = first.GetEnumerator(), right = second.GetEnumerator();
        for (bool moreLeft = left.MoveNext(), moreRight = right.MoveNext(); moreLeft || moreRight;)
        {
            bool takeLeft = moreLeft && (!moreRight || left.Current <= right.Current);
            yield return takeLeft ? left.Current : right.Current;
            (moreLeft, moreRight) = takeLeft ? (left.MoveNext(), moreRight) : (moreLeft, right.MoveNext());
        }
    }
}
