using System.Numerics;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;

namespace NetSim.Scenarios.Coding;

internal enum TrellisDecoder
{
    Viterbi,
    Bcjr,
}

[Variant("convolutional", "A terminated convolutional code of rate 1/n, feed-forward or recursive.")]
internal sealed record ConvolutionalSpec : CodeSpec
{
    /// <summary>States times steps. BCJR keeps four bytes for each.</summary>
    private const int MaxTrellisNodes = 1 << 26;

    [Key("The generators in octal, one for each output. The highest bit of the longest multiplies the newest input.")]
    public ValueList<Octal> Generators { get; init; } = [new(0b1_011_011), new(0b1_111_001)];

    [Key("The feedback polynomial in octal, for a recursive systematic code. The data bit is sent first, unless a generator equals the feedback and so sends it.")]
    public Octal? Feedback { get; init; }

    [Key("A repeating mask for each output, with 1 for a bit that is sent, as in [110, 101].")]
    public ValueList<PunctureMask>? Puncture { get; init; }

    [Key("viterbi finds the likeliest word and gives max-log soft output; bcjr finds the likeliest bits and gives exact soft output.")]
    public TrellisDecoder Decoder { get; init; } = TrellisDecoder.Viterbi;

    private int[] Outputs => [.. (Feedback is { } feedback && !Generators.Contains(feedback) ? Generators.Prepend(feedback) : Generators).Select(octal => octal.Value)];

    [Check]
    public void CheckPolynomials(Checks checks)
    {
        int[] outputs = Outputs;
        int memory = BitOperations.Log2((uint)outputs.DefaultIfEmpty().Max());
        if (Feedback is { Value: 0 } || (Feedback is { } feedback && BitOperations.Log2((uint)feedback.Value) < memory))
        {
            checks.Error(this, nameof(Feedback), "The feedback polynomial is shorter than the longest generator.", "Give it as many binary digits, the highest being 1.");
        }
        else if (outputs.Length is < 2 or > Trellis.MaxOutputs || outputs.Contains(0))
        {
            checks.Error(this, nameof(Generators), $"A code has 2 to {Trellis.MaxOutputs} outputs, none with the generator 0.", "List one octal number for each, as in [133, 171].");
        }
        else if (memory is < 1 or > Trellis.MaxMemory)
        {
            checks.Error(this, nameof(Generators), $"These generators have a constraint length of {memory + 1}.", $"Use one from 2 to {Trellis.MaxMemory + 1}, in octal, as in [133, 171].");
        }
        else if (Puncture is not null && Puncture.Count != outputs.Length)
        {
            checks.Error(this, nameof(Puncture), $"The code has {outputs.Length} outputs, but there are {Puncture.Count} masks.", "Give one mask for each output.");
        }
        else if (Puncture is not null)
        {
            PunctureMask.Check(this, nameof(Puncture), Puncture, checks);
        }

        if (Feedback is null && outputs.Length > 1 && BitOperations.PopCount((uint)outputs.Aggregate(CommonFactor)) > 1)
        {
            checks.Warn(this, nameof(Generators), "The generators share a factor, so the code is catastrophic: a few wrong coded bits can spoil all the data.", "Check that they are in octal.");
        }
    }

    public override IChannelCode? Build(CodeRequest request)
    {
        var trellis = new Trellis(Outputs, Feedback?.Value ?? 0);
        int longest = MaxTrellisNodes / trellis.States;
        if (request.DataBits > longest)
        {
            request.DoesNotFit($"A code of {trellis.States} states takes at most {longest} bits", [longest], "use shorter generators");
            return null;
        }

        var code = new ConvolutionalCode(trellis, request.DataBits, logMap: Decoder == TrellisDecoder.Bcjr);
        return Puncture is null ? code : PuncturedCode.ByMasks(code, [.. Puncture.Select(mask => mask.Sent)]);
    }

    /// <summary>Euclid's algorithm for polynomials over GF(2).</summary>
    private static int CommonFactor(int a, int b)
    {
        while (a != 0 && b != 0)
        {
            (a, b) = (Math.Max(a, b), Math.Min(a, b));
            a ^= b << (BitOperations.Log2((uint)a) - BitOperations.Log2((uint)b));
        }

        return a | b;
    }
}
