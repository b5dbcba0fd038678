using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>The power up to which coefficients are left out of an effective matrix.</summary>
internal readonly struct Negligible
{
    // Rounded down, so that a single-precision power exceeds it exactly if it exceeds the limit itself.
    private readonly float _single;

    /// <param name="floor">As a share of the channel's power.</param>
    public Negligible(double floor, LinkChannel channel)
    {
        Power = floor * channel.Power;
        _single = (float)Power > Power ? float.BitDecrement((float)Power) : (float)Power;
    }

    public double Power { get; }

    /// <summary>Of coefficients from adjacent columns, makes zeros of the weak ones and of those outside the columns that exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Drop(ComplexLanes values, int firstColumn, int columns)
    {
        Vector512<float> inside = Vector512.LessThan(Vector512<uint>.Indices + Vector512.Create((uint)firstColumn), Vector512.Create((uint)columns)).AsSingle();
        Vector512<float> kept = inside & Vector512.GreaterThan((values.Re * values.Re) + (values.Im * values.Im), Vector512.Create(_single));
        return new(values.Re & kept, values.Im & kept);
    }
}
