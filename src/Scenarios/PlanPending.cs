namespace NetSim.Scenarios;

internal sealed record PendingPlan(IReadOnlyList<string> Notes, IReadOnlyList<(string Label, string Text)> Sizes);

internal static class PlanPending
{
    extension(ScenarioPoint point)
    {
        public PendingPlan Plan => new([], [("Point", $"{point.Index}")]);
    }
}
