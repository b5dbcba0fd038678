using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

/// <summary>Random words, noisy ratios, and decoding by trying every word.</summary>
internal static class Words
{
    public static RandomStream Stream(long seed) => RandomKey.ForReplication(seed, 0).Stream();

    public static byte[] Bits(string digits) => [.. digits.Select(digit => (byte)(digit - '0'))];

    public static byte[] Bits(int count, ref RandomStream random)
    {
        byte[] bits = new byte[count];
        random.FillBits(bits);
        return bits;
    }

    public static byte[] Xor(byte[] a, byte[] b) => [.. a.Zip(b, (x, y) => (byte)(x ^ y))];

    public static byte[] Encoded(this IChannelCode code, byte[] data)
    {
        byte[] coded = new byte[code.CodedBits];
        code.Encode(data, coded);
        return coded;
    }

    public static byte[] Encoded(this PacketCodec codec, byte[] payload)
    {
        byte[] sent = new byte[codec.Design.SentBits];
        codec.Encode(payload, sent);
        return sent;
    }

    /// <summary>The ratios of BPSK in white noise.</summary>
    public static float[] Received(byte[] coded, double esn0, ref RandomStream random)
    {
        float[] llrs = new float[coded.Length];
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] = (float)((4 * esn0 * (1 - (2 * coded[i]))) + (Math.Sqrt(8 * esn0) * random.NextGaussian()));
        }

        return llrs;
    }

    public static IEnumerable<byte[]> All(int bits) =>
        Enumerable.Range(0, 1 << bits).Select(word => Enumerable.Range(0, bits).Select(i => (byte)((word >> i) & 1)).ToArray());

    public static double LogLikelihood(byte[] coded, float[] llrs) => -coded.Select((bit, i) => bit * (double)llrs[i]).Sum();

    public static double LogSum(IEnumerable<double> terms, bool maxLog = false)
    {
        double[] values = [.. terms.DefaultIfEmpty(-1e30)];
        double greatest = values.Max();
        return maxLog ? greatest : greatest + Math.Log(values.Sum(value => Math.Exp(value - greatest)));
    }

    /// <summary>Each coded bit's posterior ratio less its input.</summary>
    public static double[] Extrinsic(IChannelCode code, float[] llrs, bool maxLog)
    {
        (byte[] Bits, double Metric)[] words = [.. All(code.DataBits).Select(code.Encoded).Select(coded => (coded, LogLikelihood(coded, llrs)))];
        double With(int position, int bit) => LogSum(words.Where(word => word.Bits[position] == bit).Select(word => word.Metric), maxLog);
        return [.. llrs.Select((llr, i) => With(i, 0) - With(i, 1) - llr)];
    }

    /// <summary>Ratios beyond 1,000 stand for certainty, whatever their size.</summary>
    public static void AssertClose(IEnumerable<double> expected, IEnumerable<float> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => Assert.Equal(Math.Clamp(pair.First, -1e3, 1e3), Math.Clamp(pair.Second, -1e3, 1e3), tolerance));
    }

    /// <summary>Two counts of events among independent trials differ by less than four standard deviations.</summary>
    public static void AssertSameRate(long events, long trials, long otherEvents, long otherTrials)
    {
        double pooled = (double)(events + otherEvents) / (trials + otherTrials);
        Assert.Equal((double)otherEvents / otherTrials, (double)events / trials, 4 * Math.Sqrt(pooled * (1 - pooled) * ((1.0 / trials) + (1.0 / otherTrials))));
    }

    public static int FrameErrors(IChannelCode code, double ebn0Db, int frames)
    {
        RandomStream random = Stream(7);
        IDecoder decoder = code.CreateDecoder();
        byte[] decided = new byte[code.DataBits];
        int errors = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] data = Bits(code.DataBits, ref random);
            decoder.Decode(Received(code.Encoded(data), Math.Pow(10, ebn0Db / 10) * code.DataBits / code.CodedBits, ref random), decided);
            errors += data.AsSpan().SequenceEqual(decided) ? 0 : 1;
        }

        return errors;
    }

    public static TannerGraph SharedGraph(string name)
    {
        using StreamReader text = File.OpenText(Repository.Shared($"reference/matrices/{name}.alist"));
        return new TannerGraph(Alist.Parse(text));
    }
}
