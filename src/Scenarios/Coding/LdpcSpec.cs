using System.Collections.Concurrent;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Coding;

internal enum LdpcSchedule
{
    Flooding,
    Layered,
}

internal enum LdpcRule
{
    SumProduct,
    MinSum,
}

[Variant("ldpc", "A low-density parity-check code, from an alist file or built by progressive edge growth.")]
internal sealed record LdpcSpec : CodeSpec
{
    private static readonly ConcurrentDictionary<(int Length, int Checks, int Degree), Lazy<TannerGraph>> Grown = new();

    [Key("An alist file with the parity-check matrix. Without one, a matrix is built to fit the payload.")]
    public InputFile? Matrix { get; init; }

    [Key("The rate of a built matrix: payload and CRC over the length, which is rounded to a whole number.")]
    public CodeRate Rate { get; init; } = new(1, 2);

    [Key("The coded bits of a built matrix, in place of its rate.", Min = 2, Max = ParityCheckMatrix.MaxSize)]
    public int? Length { get; init; }

    [Key("The number of checks on each bit of a built matrix.", Min = 2, Max = 16)]
    public int VariableDegree { get; init; } = 3;

    [Key("flooding updates all checks at once; layered updates one row after another, and needs about half the iterations.")]
    public LdpcSchedule Schedule { get; init; } = LdpcSchedule.Layered;

    [Key("The update at the checks: the exact one, or its scaled approximation.")]
    public LdpcRule Rule { get; init; } = LdpcRule.SumProduct;

    [Key("The factor on the messages of min-sum.", Above = 0, Max = 1)]
    public double Scale { get; init; } = 0.825;

    [Key("The most iterations. Decoding stops as soon as all checks hold.", Min = 1, Max = 10_000)]
    public int Iterations { get; init; } = 50;

    [Check]
    public void CheckKeys(Checks checks)
    {
        if (Matrix is not null)
        {
            checks.Refuse(this, "together with 'matrix'", nameof(Rate), nameof(Length), nameof(VariableDegree));
            ReadMatrix(Matrix, checks);
        }
        else if (Length is not null)
        {
            checks.Refuse(this, "together with 'length'", nameof(Rate));
        }

        if (Rule == LdpcRule.SumProduct)
        {
            checks.Refuse(this, "to the rule sum-product", nameof(Scale));
        }
    }

    public override IChannelCode? Build(CodeRequest request) => (Matrix is null ? Grow(request) : Fit(Matrix, request)) is { } graph
        ? new LdpcCode(graph, request.DataBits, Iterations, Schedule == LdpcSchedule.Layered, Rule == LdpcRule.MinSum ? (float)Scale : null)
        : null;

    private static TannerGraph Parse(InputFile file)
    {
        try
        {
            using TextReader text = file.OpenText();
            var graph = new TannerGraph(Alist.Parse(text));
            return graph.Encoder.DataPositions.IsEmpty
                ? throw file.Mistake(0, $"The checks fix all {graph.Matrix.Columns} bits, so none is left for data.", "The first line must have the columns, then the rows. If it has the rows first, transpose the file.")
                : graph;
        }
        catch (AlistException mistake)
        {
            throw file.Mistake(mistake.Line, mistake.Message, mistake.Remedy);
        }
    }

    private TannerGraph? ReadMatrix(InputFile file, Checks checks) => checks.Read(this, nameof(Matrix), () => file.Parsed(Parse));

    private TannerGraph? Fit(InputFile file, CodeRequest request)
    {
        TannerGraph? graph = ReadMatrix(file, request.Checks);
        if (graph?.Encoder.DataPositions.Length is { } dimension && dimension != request.DataBits)
        {
            request.DoesNotFit($"The matrix in {file.Path} encodes {dimension} bits into {graph.Matrix.Columns}", [dimension], "leave out 'matrix' for a code that is built to fit");
            return null;
        }

        return graph;
    }

    private TannerGraph? Grow(CodeRequest request)
    {
        double length = Length ?? Math.Round(request.DataBits / Rate.Value, MidpointRounding.AwayFromZero);
        if (length > ParityCheckMatrix.MaxSize)
        {
            int most = (int)(ParityCheckMatrix.MaxSize * Rate.Value);
            request.DoesNotFit($"An LDPC code of rate {Rate} takes at most {most} bits", [most], "raise the rate");
            return null;
        }

        // With no more checks than each bit needs, all rows would be the same.
        int leastChecks = VariableDegree + 1;
        if (length - request.DataBits >= leastChecks)
        {
            return Grown.GetOrAdd(((int)length, (int)length - request.DataBits, VariableDegree), size =>
                new Lazy<TannerGraph>(() => new TannerGraph(ProgressiveEdgeGrowth.Build(size.Length, size.Checks, size.Degree)))).Value;
        }

        int bound = Length - leastChecks ?? (int)Math.Min(Math.Ceiling(leastChecks * Rate.Value / (1 - Rate.Value)), ParityCheckMatrix.MaxSize);
        string rule = Length is null ? $"rate {Rate} takes at least {bound}" : $"length {Length} takes at most {Math.Max(bound, 0)}";
        request.DoesNotFit($"An LDPC code of {rule} bits", [bound], $"give the code a length of at least {request.DataBits + leastChecks}");
        return null;
    }
}
