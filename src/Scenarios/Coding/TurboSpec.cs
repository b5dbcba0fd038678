using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Turbo;

namespace NetSim.Scenarios.Coding;

internal enum TurboInterleaver
{
    Lte,
    Arp,
}

[Variant("turbo", "Two 8-state recursive codes in parallel, of rate 1/3 before puncturing, decoded by max-log-MAP.")]
internal sealed record TurboSpec : CodeSpec
{
    private const int LeastBits = 8;

    [Key("lte is the quadratic permutation for one of LTE's 188 block sizes; arp is (period i + shifts[i mod Q]) mod K, with Q shifts.")]
    public TurboInterleaver Interleaver { get; init; } = TurboInterleaver.Lte;

    [Key("The period P of the arp interleaver. It shares no factor with the block size.", Min = 1)]
    public int? Period { get; init; }

    [Key("The shifts S of the arp interleaver. Their number divides the block size.", Min = 0)]
    public ValueList<int> Shifts { get; init; } = [0];

    [Key("Whether each encoder starts in the state in which it ends. Otherwise twelve tail bits are sent.")]
    public bool TailBiting { get; init; }

    [Key("Repeating masks, with 1 for a bit that is sent: for the data bits, then for both encoders' parity bits or for each. [11, 10, 01] gives rate 1/2.")]
    public ValueList<PunctureMask>? Puncture { get; init; }

    [Key("The number of iterations, each through both decoders.", Min = 1, Max = 1000)]
    public int Iterations { get; init; } = 6;

    [Key("The factor on the extrinsic information that the decoders exchange.", Above = 0, Max = 1)]
    public double Scale { get; init; } = 0.75;

    private PunctureMask[]? Masks => Puncture is null ? null : [Puncture[0], Puncture[1], Puncture[^1]];

    [Check]
    public void CheckKeys(Checks checks)
    {
        if (Interleaver == TurboInterleaver.Lte)
        {
            checks.Refuse(this, "to the interleaver lte", nameof(Period), nameof(Shifts));
        }
        else if (Period is null || Shifts.Count == 0)
        {
            checks.Error(this, Period is null ? nameof(Period) : nameof(Shifts), "The interleaver arp needs a period and at least one shift.", "For 128 bits, try period: 113 and shifts: [0, 54, 51, 99].");
        }

        if (Puncture is { Count: not (2 or 3) })
        {
            checks.Error(this, nameof(Puncture), $"A turbo code takes 2 or 3 masks, not {Puncture.Count}.", "Give one for the data bits, then one for both parity bits or one for each, as in [11, 10, 01].");
        }
        else if (Masks is { } masks)
        {
            PunctureMask.Check(this, nameof(Puncture), masks, checks);
        }
    }

    public override IChannelCode? Build(CodeRequest request)
    {
        if (!Takes(request.DataBits))
        {
            ReportSizes(request);
            return null;
        }

        if ((Interleaver == TurboInterleaver.Lte ? QppInterleaver.Create(request.DataBits) : ArpInterleaver.Create(request.DataBits, Period!.Value, Shifts)) is not { } order)
        {
            request.Checks.Error(
                this,
                nameof(Period),
                $"This period and these shifts are no permutation of {request.DataBits} bits.",
                $"The period must share no factor with {request.DataBits}, and period i + shifts[i] must leave a different remainder by {Shifts.Count} for each i.");
            return null;
        }

        var code = new TurboCode(order, TailBiting, Iterations, (float)Scale);
        return Masks is { } masks ? PuncturedCode.ByMasks(code, [.. masks.Select(mask => mask.Sent)], spared: 4 * code.TailSteps) : code;
    }

    private bool Takes(int bits) =>
        (Interleaver == TurboInterleaver.Lte ? QppInterleaver.Sizes.Contains(bits) : bits >= LeastBits && bits % Shifts.Count == 0)
        && !(TailBiting && bits % TurboCode.FeedbackPeriod == 0);

    private void ReportSizes(CodeRequest request)
    {
        bool lte = Interleaver == TurboInterleaver.Lte;
        IEnumerable<int> sizes = lte ? QppInterleaver.Sizes : Enumerable.Range(request.DataBits / Shifts.Count, 2 * LeastBits).Select(i => (i - 2) * Shifts.Count);
        int[] fitting = [.. sizes.Where(Takes)];
        string rule = lte
            ? "The LTE interleaver takes 40 to 6144 bits, in steps of 8 up to 512, 16 up to 1024, 32 up to 2048 and then 64"
            : $"An ARP interleaver with {Shifts.Count} shifts takes a multiple of {Shifts.Count} bits, at least {LeastBits}";
        request.DoesNotFit(
            rule + (TailBiting ? $", and with tail-biting no multiple of {TurboCode.FeedbackPeriod}" : ""),
            [.. fitting.Where(bits => bits < request.DataBits).TakeLast(1), .. fitting.Where(bits => bits > request.DataBits).Take(1)],
            lte ? "use the interleaver arp" : "change the number of shifts");
    }
}
