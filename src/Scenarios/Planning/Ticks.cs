namespace NetSim.Scenarios.Planning;

/// <summary>Arithmetic on virtual time, which counts samples.</summary>
internal static class Ticks
{
    public const long Never = long.MaxValue;

    public static long FloorDivide(long time, long period) => (time / period) - (time % period < 0 ? 1 : 0);

    public static long RoundUp(long time, long period) => FloorDivide(time + period - 1, period) * period;
}

/// <summary>The ticks Offset + n Period, for n from 0.</summary>
internal readonly record struct Recurrence(long Offset, long Period)
{
    public long AtOrAfter(long time) => Offset + Ticks.RoundUp(Math.Max(0, time - Offset), Period);
}
