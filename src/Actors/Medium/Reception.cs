using MemoryPack;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Actors.Medium;

/// <summary>A frame meant for a listener. No receiver sees these: they lead from a decoded word back to its frame.</summary>
/// <param name="Start">Its nominal start in the observation, which after a repeater is later than that of the frame.</param>
[MemoryPackable]
internal readonly partial record struct Arrival(FrameId Id, int SenderNumber, int Signature, Header[] Headers, long Start, ulong Digest);

/// <summary>The samples of a relay that does not decode. Powers are those of a sample, within the signal's band.</summary>
/// <param name="Power">As measured.</param>
/// <param name="MeanPower">As the mean gain of the links would have it.</param>
internal sealed record RawSignal(ComplexBuffer Samples, double Power, double MeanPower, double NoiseVariance, Copy[] Copies);

/// <summary>What the channel hands over for one <see cref="Medium.Listen"/>.</summary>
/// <param name="Arrivals">In the order of their starts.</param>
/// <param name="Observation">Null for a packet-level receiver, and once it has been decoded.</param>
/// <param name="Words">At once for a packet-level receiver, otherwise after detection.</param>
/// <param name="Interference">The measured power of the frames meant for others, over that of the noise in the band.</param>
[MemoryPackable]
internal sealed partial record Reception(Listen Listen, Arrival[] Arrivals, Observation? Observation, DecodedWord[] Words, double Interference = 0)
{
    /// <summary>Up to this many arrivals, a search through them is quicker than an index.</summary>
    private const int FewArrivals = 24;

    /// <summary>In place of an observation, for a relay that keeps the samples. It never leaves the partition.</summary>
    [MemoryPackIgnore]
    public RawSignal? Signal { get; init; }

    /// <summary>The digests of the frames for others that are among the samples. They never leave the partition either.</summary>
    [MemoryPackIgnore]
    public ulong[]? Foreign { get; init; }

    /// <summary>The accepted words that name a real frame, with that frame, in the order of the frames' starts.</summary>
    /// <param name="tolerance">How far, in ticks, a word's start may be off.</param>
    public List<(Arrival Arrival, DecodedWord Word)> Accepted(int tolerance)
    {
        int[] words = WordsNaming(tolerance, static arrival => arrival.SenderNumber, static word => word.Sender);
        List<(Arrival, DecodedWord)> accepted = [];
        for (int index = 0; index < words.Length; index++)
        {
            if (words[index] >= 0 && Words[words[index]].Accepted)
            {
                accepted.Add((Arrivals[index], Words[words[index]]));
            }
        }

        return accepted;
    }

    /// <summary>For each arrival the index of a word with its name and start, an accepted one if there is any; or -1. An XOR names both its frames.</summary>
    public int[] WordsNaming(int tolerance, Func<Arrival, int> nameOfArrival, Func<DecodedWord, int> nameOfWord)
    {
        int[] found = new int[Arrivals.Length];
        ILookup<int, int>? byName = Arrivals.Length > FewArrivals ? Enumerable.Range(0, Words.Length).ToLookup(index => nameOfWord(Words[index])) : null;
        for (int index = 0; index < found.Length; index++)
        {
            int name = nameOfArrival(Arrivals[index]), best = -1;
            foreach (int candidate in byName?[name] ?? Enumerable.Range(0, Words.Length))
            {
                DecodedWord word = Words[candidate];
                if ((nameOfWord(word) == name || word.Sender == DecodedWord.Xor) && Math.Abs(Listen.Start + word.Start - Arrivals[index].Start) <= tolerance
                    && (best < 0 || (word.Accepted && !Words[best].Accepted)))
                {
                    best = candidate;
                }
            }

            found[index] = best;
        }

        return found;
    }
}
