using NetSim.Results;
using NetSim.Validation.Coding;

namespace NetSim.Validation.Tests.Coding;

public sealed class ReferenceCurveTests
{
    public static TheoryData<string> Curves => [.. ReferenceCurve.All.Select(curve => curve.Title)];

    [Fact]
    public async Task The_link_scenario_gives_the_published_curve()
    {
        RunResults results = await Simulation.FromFile(Repository.Shared("scenarios/link.yaml")).RunAsync(cancellation: TestContext.Current.CancellationToken);
        Assert.All(new[] { 0.485, 0.105, 0.0116 }.Index(), point => Assert.InRange(results.Find("frame_error_rate", point.Index)!.Value / point.Item, 1 / 1.4, 1.4));
    }

    [Theory]
    [MemberData(nameof(Curves))]
    public Task One_point_of_each_curve_is_met(string title) => Compare(title, points => points.Where(point => point.Expected < 0.3).Take(1));

    [Theory(Explicit = true)]
    [MemberData(nameof(Curves))]
    public Task Each_curve_is_met_down_to_one_error_in_a_thousand(string title) => Compare(title, points => points.Where(point => point.Expected > 9e-4));

    private static async Task Compare(string title, Func<IEnumerable<CurvePoint>, IEnumerable<CurvePoint>> choose)
    {
        string reference = Repository.Shared("reference");
        ReferenceCurve curve = ReferenceCurve.All.Single(curve => curve.Title == title);
        CurvePoint[] points = [.. choose(curve.Points(reference))];
        Assert.NotEmpty(points);
        foreach (CurvePoint point in points)
        {
            double precision = curve.ClosedForm is not null ? 0.02 : curve.IsTurbo ? 0.25 : 0.1;
            double rate = (await curve.MeasureAsync(reference, point.Ebn0Db, precision, TestContext.Current.CancellationToken)).Value;
            if (curve.ClosedForm is { } closedForm)
            {
                Assert.InRange(rate / closedForm(Math.Pow(10, point.Ebn0Db / 10)), 0.95, 1.05);
            }
            else if (curve.IsTurbo)
            {
                Assert.InRange(curve.Gap(reference, point.Ebn0Db, rate), -0.1, 0.1);
            }
            else
            {
                Assert.InRange(rate / point.Expected, 1 / 1.4, 1.4);
            }
        }
    }
}
