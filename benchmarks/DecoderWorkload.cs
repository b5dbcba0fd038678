using System.Globalization;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Coding.Turbo;
using NetSim.Phy.Numerics;

namespace NetSim.Benchmarks;

/// <summary>A decoder and noisy BPSK words for it, which it takes one at a time and in turn.</summary>
internal sealed class DecoderWorkload
{
    // Enough for the mean number of LDPC iterations to settle, and too many for the branch predictor to learn.
    private const int Words = 1000;

    private readonly IDecoder _decoder;
    private readonly byte[][] _sent = new byte[Words][];
    private readonly float[][] _llrs = new float[Words][];
    private readonly byte[] _decided;
    private int _next;

    private DecoderWorkload(IChannelCode code, double ebn0Db)
    {
        _decoder = code.CreateDecoder();
        _decided = new byte[code.DataBits];
        double esn0 = Math.Pow(10, ebn0Db / 10) * code.DataBits / code.CodedBits;
        RandomStream random = RandomKey.ForReplication(1, 0).Stream();
        byte[] coded = new byte[code.CodedBits];
        for (int word = 0; word < Words; word++)
        {
            random.FillBits(_sent[word] = new byte[code.DataBits]);
            code.Encode(_sent[word], coded);
            _llrs[word] = [.. coded.Select(bit => (float)((4 * esn0 * (1 - (2 * bit))) + (Math.Sqrt(8 * esn0) * random.NextGaussian())))];
        }
    }

    public static DecoderWorkload Named(string name) => name switch
    {
        "viterbi" => new(new ConvolutionalCode(new Trellis([0b1_011_011, 0b1_111_001]), 1024), 3),
        "viterbi-16-states" => new(new ConvolutionalCode(new Trellis([0b11_001, 0b11_011]), 204), 3),
        "bcjr" => new(new ConvolutionalCode(new Trellis([0b1_011_011, 0b1_111_001]), 1024, logMap: true), 3),
        "ldpc" => new(new LdpcCode(Wimax(), 288, 100), 2),
        "ldpc-layered" => new(new LdpcCode(Wimax(), 288, 100, Layered: true), 2),
        "ldpc-min-sum" => new(new LdpcCode(Wimax(), 288, 100, Layered: true, MinSumScale: 0.825f), 2),
        "turbo" => new(new TurboCode(QppInterleaver.Create(1024), tailBiting: false, 6, 0.75f), 0.75),
        _ => throw new ArgumentException($"There is no decoder named {name}.", nameof(name)),
    };

    public static TannerGraph Wimax()
    {
        const int Block = 24;
        using var text = new StreamReader(typeof(DecoderWorkload).Assembly.GetManifestResourceStream("wimax")!);
        IEnumerable<int[]> rows =
            from line in text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            let shifts = line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(shift => int.Parse(shift, CultureInfo.InvariantCulture)).ToArray()
            from row in Enumerable.Range(0, Block)
            select shifts.Index().Where(shift => shift.Item >= 0).Select(shift => (shift.Index * Block) + ((shift.Item + row) % Block)).ToArray();
        return new TannerGraph(new ParityCheckMatrix(576, [.. rows]));
    }

    /// <returns>Whether the word came out right.</returns>
    public bool DecodeNext()
    {
        _next = (_next + 1) % Words;
        _decoder.Decode(_llrs[_next], _decided);
        return _decided.AsSpan().SequenceEqual(_sent[_next]);
    }

    /// <summary>Processor time for each word in the quickest pass over all words, and the share decoded wrongly.</summary>
    public (double Microseconds, double ErrorRate) Time(TimeSpan duration)
    {
        TimeSpan end = Environment.CpuUsage.TotalTime + duration, best = TimeSpan.MaxValue;
        int wrong;
        do
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            wrong = Enumerable.Range(0, Words).Count(_ => !DecodeNext());
            best = TimeSpan.FromTicks(Math.Min(best.Ticks, (Environment.CpuUsage.TotalTime - start).Ticks));
        }
        while (Environment.CpuUsage.TotalTime < end);
        return (best.TotalMicroseconds / Words, (double)wrong / Words);
    }
}
