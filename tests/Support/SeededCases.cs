using CsCheck;

namespace NetSim.Tests;

internal static class SeededCases
{
    /// <summary>Makes a property test try the same cases on every run. CsCheck's own <c>seed</c> fixes only the first.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases) => new FixedStream<T>(cases);

    private sealed class FixedStream<T>(Gen<T> cases) : Gen<T>
    {
        private readonly PCG _stream = new(1, 0x9E3779B97F4A7C15);

        public override T Generate(PCG pcg, Size? min, out Size size)
        {
            lock (_stream)
            {
                return cases.Generate(_stream, min, out size);
            }
        }
    }
}
