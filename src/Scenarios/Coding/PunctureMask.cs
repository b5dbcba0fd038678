using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Coding;

/// <summary>One period of an encoder's output, with a 1 for each bit that is sent.</summary>
internal readonly record struct PunctureMask(string Digits) : IScalar<PunctureMask>
{
    private const int MaxPeriod = 1024;

    public static string Kind => "mask of 0s and 1s";

    public bool[] Sent => [.. Digits.Select(digit => digit == '1')];

    public static PunctureMask Parse(string text) => text.Length is > 0 and <= MaxPeriod && text.All(digit => digit is '0' or '1')
        ? new PunctureMask(text)
        : throw new InputException($"{Words.Quote(text)} is not a puncturing mask.", $"Write up to {MaxPeriod} digits, 1 for a bit that is sent and 0 for one that is not, as in 110.");

    /// <summary>Checks that a code's masks, one for each output, have one period and leave a rate of at most 1.</summary>
    public static void Check(Spec code, string property, IReadOnlyList<PunctureMask> masks, Checks checks)
    {
        int period = masks[0].Digits.Length, sent = masks.Sum(mask => mask.Sent.Count(bit => bit));
        if (masks.Any(mask => mask.Digits.Length != period))
        {
            checks.Error(code, property, "The masks differ in length.", "Give them all one period, with leading zeros written out.");
        }
        else if (sent < period)
        {
            checks.Error(code, property, $"The masks send {sent} bits for every {period} data bits, so the data cannot be recovered.", $"Keep at least {period} bits.");
        }
    }

    public override string ToString() => Digits;
}
