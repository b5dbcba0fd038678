using System.Runtime.Intrinsics;
using CsCheck;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Numerics;

public sealed class VectorMathTests
{
    [Fact]
    public void Log_matches_double_precision() =>
        Gen.Double[-80, 80].Select(power => (float)Math.Exp(power)).Seeded().Sample(
            x => Math.Abs(VectorMath.Log(Vector512.Create(x))[3] - Math.Log(x)) <= 4e-7 * Math.Abs(Math.Log(x)), iter: 5000);

    [Fact]
    public void Exp_matches_double_precision() =>
        Gen.Float[-87, 87].Seeded().Sample(x => Math.Abs((VectorMath.Exp(Vector512.Create(x))[3] / Math.Exp(x)) - 1) < 4e-7, iter: 5000);

    [Fact]
    public void Phasor_matches_double_precision() =>
        Gen.UInt.Uniform.Seeded().Sample(
            turns =>
            {
                VectorMath.Phasor(Vector512.Create(turns), out Vector512<float> cos, out Vector512<float> sin);
                double angle = 2 * Math.PI * turns / 4294967296.0;
                return Math.Abs(cos[3] - Math.Cos(angle)) < 4e-7 && Math.Abs(sin[3] - Math.Sin(angle)) < 4e-7;
            },
            iter: 5000);
}
