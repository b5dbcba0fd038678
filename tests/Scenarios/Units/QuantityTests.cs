using CsCheck;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Units;

namespace NetSim.Scenarios.Tests.Units;

public class QuantityTests
{
    internal static readonly Dimension[] Dimensions =
    [
        Duration.Dimension, Frequency.Dimension, FrequencyShift.Dimension, Decibels.Dimension, Power.Dimension, Distance.Dimension,
        Speed.Dimension, Angle.Dimension, DataSize.Dimension, Ratio.Dimension, Ppm.Dimension,
    ];

    private static T Read<T>(string text)
        where T : IQuantity<T> => T.From(T.Dimension.Parse(text));

    [Theory]
    [InlineData("99 us", 99e-6)]
    [InlineData("99 \u00B5s", 99e-6)]
    [InlineData("99\u03BCs", 99e-6)]
    [InlineData("99 US", 99e-6)]
    [InlineData("0.099 ms", 99e-6)]
    [InlineData("\u22121.5e-3 Seconds", -1.5e-3)]
    [InlineData("1.1 h", 3960)]
    [InlineData("2 days", 172_800)]
    [InlineData("1_000 min", 60_000)]
    [InlineData("0", 0)]
    public void A_time_gives_the_bits_of_its_value_in_seconds(string text, double seconds) => Assert.Equal(Duration.Seconds(seconds), Read<Duration>(text));

    [Fact]
    public void Other_units_convert()
    {
        Assert.Equal(20, Read<Power>("100 mW").Dbm, 1e-12);
        Assert.Equal(2, Read<Power>("3.0103 dBW").Watts, 1e-4);
        Assert.Equal(10, Read<Speed>("36 km/h").MetresPerSecond, 1e-12);
        Assert.Equal(Math.PI / 4, Read<Angle>("45°").Radians, 1e-15);
        Assert.Equal(160, Read<DataSize>("20 bytes").Bits);
        Assert.Equal(2.4e9, Read<Frequency>("2400 mhz").Hertz);
        Assert.Equal(1500, Read<FrequencyShift>("0.1 spacings").InHertz(15e3), 1e-9);

        var time = new TimeBase(SampleRate: 1e5, TicksPerSlot: 120, TicksPerSymbol: 10);
        Assert.Equal([300, 360, 30, 3], new[] { "3 ms", "3 slots", "3 symbols", "3 samples" }.Select(text => Read<Duration>(text).ToTicks(time)));
    }

    [Fact]
    public void What_could_mean_two_things_is_refused()
    {
        Assert.Throws<InputException>(() => Read<Frequency>("5 mHz"));
        Assert.Throws<InputException>(() => Read<Duration>("5 m"));
        Assert.Throws<InputException>(() => Read<Duration>("1,500 ms"));
        Assert.Throws<InputException>(() => Read<Duration>("1 5 ms"));
        Assert.Throws<InputException>(() => Read<Duration>("1e308 days"));
        Assert.Throws<InputException>(() => Read<DataSize>("20 B"));
        Assert.Throws<InputException>(() => Read<DataSize>("1.5 bit"));
        Assert.Throws<InputException>(() => Read<Power>("0"));
        Assert.Throws<InputException>(() => Read<Power>("0 W"));
        Assert.Throws<InputException>(() => Read<Decibels>("NaN"));
    }

    [Fact]
    public void Every_amount_reads_back_from_its_text() =>
        Gen.Select(Gen.Int[0, Dimensions.Length - 1].Select(index => Dimensions[index]), Gen.Int[0, 100], Gen.Double[-1000, 1000], Gen.Int[-25, 25]).Seeded().Sample(
            (dimension, unit, digits, exponent) =>
            {
                Unit[] bases = [.. dimension.Units.Where(each => each.Factor == 1)];
                var amount = new Amount(digits * Math.Pow(10, exponent), bases[unit % bases.Length].Basis);
                return dimension.Parse(dimension.Format(amount)) == amount;
            },
            iter: 2000,
            threads: 1);
}
