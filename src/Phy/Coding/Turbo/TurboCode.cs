using NetSim.Phy.Coding.Convolutional;

namespace NetSim.Phy.Coding.Turbo;

/// <summary>
/// Two 8-state recursive encoders in parallel, feedback 13 and parity 15 (octal). Each data bit is followed by its two
/// parity bits. Unless the code is tail-biting, three pairs of data and parity bit that empty the first register come
/// next, then those of the second, as in LTE.
/// </summary>
/// <param name="order">For each position in the second encoder's input, the data bit that goes there.</param>
/// <param name="extrinsicScale">Multiplies what one constituent decoder tells the other.</param>
internal sealed class TurboCode(int[] order, bool tailBiting, int iterations, float extrinsicScale) : IChannelCode
{
    /// <summary>The feedback repeats with this period, so a block of a multiple of it cannot bite its tail.</summary>
    public const int FeedbackPeriod = 7;

    public static Trellis Constituent { get; } = new([0b1011, 0b1101], feedback: 0b1011);

    public int DataBits => order.Length;

    public int CodedBits => (3 * DataBits) + (4 * TailSteps);

    public int TailSteps => tailBiting ? 0 : Constituent.Memory;

    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, DataBits);
        (int first, int second) = Run(data, coded, 0, 0);
        if (tailBiting)
        {
            Run(data, coded, CirculationState(first), CirculationState(second));
        }
        else
        {
            Terminate(first, coded.Slice(3 * DataBits, 2 * TailSteps));
            Terminate(second, coded[^(2 * TailSteps)..]);
        }
    }

    public IDecoder CreateDecoder() => new TurboDecoder(order, TailSteps, iterations, extrinsicScale);

    private static byte Parity(int branch) => (byte)(Constituent.OutputBytes[branch] >> 8);

    private static int End(int branch) => branch & (Constituent.States - 1);

    private static void Terminate(int state, Span<byte> tail)
    {
        for (int i = 0; i < tail.Length; i += 2, state = End(state << 1))
        {
            tail[i] = Constituent.Inputs[state << 1];
            tail[i + 1] = Parity(state << 1);
        }
    }

    private (int First, int Second) Run(ReadOnlySpan<byte> data, Span<byte> coded, int first, int second)
    {
        for (int i = 0; i < data.Length; i++)
        {
            int upper = Constituent.Branch(first, data[i]), lower = Constituent.Branch(second, data[order[i]]);
            coded[3 * i] = data[i];
            coded[(3 * i) + 1] = Parity(upper);
            coded[(3 * i) + 2] = Parity(lower);
            (first, second) = (End(upper), End(lower));
        }

        return (first, second);
    }

    /// <summary>By linearity a block ends in the state it reaches from zero, plus the one that its start reaches without input.</summary>
    private int CirculationState(int endFromZero)
    {
        for (int start = 0; start < Constituent.States; start++)
        {
            int state = start;
            for (int i = 0; i < DataBits % FeedbackPeriod; i++)
            {
                state = End(Constituent.Branch(state, 0));
            }

            if ((state ^ endFromZero) == start)
            {
                return start;
            }
        }

        throw new InvalidOperationException($"A block of {DataBits} bits has no circulation state.");
    }
}
