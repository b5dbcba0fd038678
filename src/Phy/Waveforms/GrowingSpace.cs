using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>Work space that is replaced, content and all, when more is asked for than it has.</summary>
internal static class GrowingSpace
{
    /// <summary>The first <paramref name="length"/> values.</summary>
    public static ComplexSpan Of(ref ComplexBuffer space, int length)
    {
        if (space.Length < length)
        {
            var larger = new ComplexBuffer(checked(length + (length / 2)));
            space.Span.CopyTo(larger.Span);
            space = larger;
        }

        return space.Span.Slice(0, length);
    }
}
