using System.Globalization;
using NetSim.Results;
using NetSim.Validation.Coding;

namespace NetSim.ValidationReport;

internal sealed class CodingTopic : Topic
{
    private static readonly string Folder = Reference("reference");

    public override string Name => "coding";

    public override string Title => "Codes and mappings";

    protected override async Task WriteAsync()
    {
        Paragraph("The published values are from AFF3CT's `error_rate_references`, at every point with an error rate from 4e-4 to 0.9. "
            + "NetSim's come from one link through the actors, with a known channel and no CRC. Brackets hold 95 % intervals; a published one follows from its count of errors.");
        Heading("Coded BPSK in white noise");
        Paragraph("Frame error rates, which should agree within a factor of 1.4. LDPC decoding takes at most 100 iterations (CCSDS: 50), and min-sum is scaled by 0.825.");
        Table(
            ["Code", "Eb/N0, dB", "Published", "NetSim", "Ratio"],
            await Rows(curve => curve is { ClosedForm: null, IsTurbo: false }, 0.1, (_, point, row) => [Published(point), Measured(row), Fixed(row.Value / point.Expected)]));
        Paragraph("The turbo code's curve is steep, so it should agree within 0.1 dB. It has 6 iterations, with extrinsic ratios scaled by 0.75.");
        Table(
            ["Code", "Eb/N0, dB", "Published", "NetSim", "NetSim's loss, dB"],
            await Rows(curve => curve.IsTurbo, 0.15, (curve, point, row) => [Published(point), Measured(row), Fixed(curve.Gap(Folder, point.Ebn0Db, row.Value))]));

        Heading("Uncoded links");
        Paragraph("Bit error rates, which should lie within 5 % of the closed form. The fading is drawn anew for every symbol.");
        Table(
            ["Mapping", "Eb/N0, dB", "Published", "Closed form", "NetSim", "Over the closed form"],
            await Rows(curve => curve.ClosedForm is not null, 0.02, (curve, point, row) =>
            {
                double exact = curve.ClosedForm!(Math.Pow(10, point.Ebn0Db / 10));
                return [Number(point.Expected), Number(exact), Measured(row), Fixed(row.Value / exact)];
            }));
    }

    private static string Fixed(double value) => value.ToString("0.00;-0.00;0.00", CultureInfo.InvariantCulture);

    private static string Published(CurvePoint point)
    {
        double margin = 1.96 * point.Expected * Math.Sqrt((1 - point.Expected) / point.Errors);
        return $"{Number(point.Expected)} ({Number(point.Expected - margin)} to {Number(point.Expected + margin)})";
    }

    private static async Task<List<string[]>> Rows(Func<ReferenceCurve, bool> chosen, double precision, Func<ReferenceCurve, CurvePoint, ResultRow, string[]> cells)
    {
        List<string[]> rows = [];
        foreach (ReferenceCurve curve in ReferenceCurve.All.Where(chosen))
        {
            foreach ((int index, CurvePoint point) in curve.Points(Folder).Index())
            {
                // The deepest points take most of the time, and the published ones are no better than 20 %.
                double needed = curve.ClosedForm is null && point.Expected < 2e-3 ? Math.Max(precision, 0.15) : precision;
                rows.Add([index == 0 ? curve.Title : "", Number(point.Ebn0Db), .. cells(curve, point, await curve.MeasureAsync(Folder, point.Ebn0Db, needed))]);
            }
        }

        return rows;
    }
}
