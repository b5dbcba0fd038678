using System.Numerics;
using System.Runtime.CompilerServices;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>Applies a <see cref="LinkChannel"/> sample by sample.</summary>
internal static class TimeDomainChannel
{
    private const int Chunk = 512;

    /// <summary>
    /// Adds what arrives of a frame to a buffer. Every sample gets the same bits however the receiver's time is cut into buffers.
    /// </summary>
    /// <param name="start">The frame's nominal start, in samples after the buffer's first; it may lie outside.</param>
    public static void Add<TSignal>(TSignal signal, LinkChannel channel, long start, ComplexSpan buffer)
        where TSignal : ITransmittedSignal, allows ref struct
    {
        ChannelPath[] paths = channel.Paths;
        ComplexSpan samples = signal.Samples;
        (int firstShared, int sharedLength) = SharedRotation(channel, samples.Length, signal.Reach, start, buffer.Length);
        using var shared = new ComplexScratch(sharedLength);
        if (sharedLength > 0)
        {
            Phasors.Fill(paths[0].Shift, firstShared, shared.Span);
        }

        for (int first = 0, end; first < paths.Length; first = end)
        {
            end = channel.EndOfTap(first);
            (int whole, double fraction) = paths[first].SplitDelay();
            int reach = fraction == 0 ? 0 : signal.Reach, length = samples.Length + (2 * reach), earliest = whole - reach;
            long from = Math.Max(earliest, -start), to = Math.Min((long)earliest + length, buffer.Length - start);
            if (from >= to)
            {
                continue;
            }

            int count = (int)(to - from), skipped = (int)(from - earliest);
            ComplexSpan target = buffer.Slice((int)(start + from), count), rotation = sharedLength > 0 ? shared.Span.Slice((int)from - firstShared, count) : default;
            if (fraction == 0)
            {
                AddTap(samples.Slice(skipped, count), channel, first, end, (int)from, rotation, target);
            }
            else
            {
                using var delayed = new ComplexScratch(length);
                signal.Delayed(fraction, delayed.Span);
                AddTap(delayed.Span.Slice(skipped, count), channel, first, end, (int)from, rotation, target);
            }
        }
    }

    /// <summary>The samples over which one rotation serves all paths, as it does behind a frequency offset without Doppler spread; none if it does not.</summary>
    private static (int First, int Length) SharedRotation(LinkChannel channel, int samples, int reach, long start, int bufferLength)
    {
        ChannelPath[] paths = channel.Paths;
        if (paths.Length < 2 || paths[0].Shift == 0)
        {
            return default;
        }

        int earliest = int.MaxValue, latest = int.MinValue;
        foreach (ChannelPath path in paths)
        {
            if (path.Shift != paths[0].Shift)
            {
                return default;
            }

            int whole = path.SplitDelay().Whole;
            (earliest, latest) = (Math.Min(earliest, whole), Math.Max(latest, whole));
        }

        long from = Math.Max((long)earliest - reach, -start), to = Math.Min((long)latest + samples + reach, bufferLength - start);
        return from < to ? ((int)from, (int)(to - from)) : default;
    }

    /// <summary>Adds the paths from first up to end, which share a delay, from the receiver's sample <paramref name="time"/> on.</summary>
    /// <param name="shared">The rotation of every path; empty if each has its own.</param>
    private static void AddTap(ComplexSpan source, LinkChannel channel, int first, int end, int time, ComplexSpan shared, ComplexSpan target)
    {
        ChannelPath[] paths = channel.Paths;
        if (end == first + 1 && paths[first].Shift == 0 && channel.SymbolGains is null)
        {
            Elementwise.AddScaled(paths[first].Gain, source, target);
            return;
        }

        int done = end == first + 1 && shared.Length > 0 && channel.SymbolGains is null ? AddRotated(paths[first].Gain, shared, source, target) : 0;
        using var scratch = new ComplexScratch(3 * Chunk);
        for (; done < target.Length; done += Chunk)
        {
            int count = Math.Min(Chunk, target.Length - done);
            ComplexSpan gains = scratch.Span.Slice(0, count), factors = scratch.Span.Slice(2 * Chunk, count);
            ComplexSpan rotation = shared.Length > 0 ? shared.Slice(done, count) : scratch.Span.Slice(Chunk, count);
            gains.Clear();
            for (int path = first; path < end; path++)
            {
                if (shared.Length == 0)
                {
                    Phasors.Fill(paths[path].Shift, time + done, rotation);
                }

                if (channel.SymbolGains is null)
                {
                    Elementwise.AddScaled(paths[path].Gain, rotation, gains);
                }
                else
                {
                    FillGains(channel, path, time + done, factors);
                    Elementwise.AddProduct(factors, rotation, gains);
                }
            }

            Elementwise.AddProduct(gains, source.Slice(done, count), target.Slice(done, count));
        }
    }

    /// <summary>target += gain rotation source in one pass, rounded as a tap of many paths is. Returns the samples that whole vectors cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddRotated(Complex gain, ComplexSpan rotation, ComplexSpan source, ComplexSpan target)
    {
        var factor = ComplexLanes.Broadcast((float)gain.Real, (float)gain.Imaginary);
        int done = 0;
        for (; done <= target.Length - VectorMath.Lanes; done += VectorMath.Lanes)
        {
            ComplexLanes gains = default(ComplexLanes).AddProduct(factor, ComplexLanes.Load(rotation, done));
            ComplexLanes.Load(target, done).AddProduct(gains, ComplexLanes.Load(source, done)).Store(target, done);
        }

        return done;
    }

    private static void FillGains(LinkChannel channel, int path, int time, ComplexSpan gains)
    {
        for (int i = 0; i < gains.Length;)
        {
            Complex gain = channel.GainAt(path, time + i);
            int end = Math.Min(gains.Length, ((Math.Max(0, time + i) / channel.SymbolSamples) + 1) * channel.SymbolSamples - time);
            for (; i < end; i++)
            {
                gains[i] = gain;
            }
        }
    }
}
