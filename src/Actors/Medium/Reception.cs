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
        using var found = new Scratch<int>(Arrivals.Length);
        Span<int> words = found.Span;
        FindWords(tolerance, bySignature: false, words);
        List<(Arrival, DecodedWord)> accepted = new(words.Length);
        for (int index = 0; index < words.Length; index++)
        {
            if (AcceptedWord(words[index]) is { } word)
            {
                accepted.Add((Arrivals[index], word));
            }
        }

        return accepted;
    }

    /// <summary>The word with an index from <see cref="FindWords"/>, if there is one and its CRC holds.</summary>
    public DecodedWord? AcceptedWord(int index) => index >= 0 && Words[index].Accepted ? Words[index] : null;

    /// <summary>
    /// For each arrival the index of a word with its sender or signature and its start, an accepted one if there is
    /// any; or -1. An XOR names both its frames.
    /// </summary>
    public void FindWords(int tolerance, bool bySignature, Span<int> found)
    {
        DecodedWord[] words = Words;
        ILookup<int, int>? byName = Arrivals.Length > FewArrivals ? IndexWords(bySignature) : null;
        for (int index = 0; index < Arrivals.Length; index++)
        {
            ref Arrival arrival = ref Arrivals[index];
            int name = bySignature ? arrival.Signature : arrival.SenderNumber, best = -1;
            int[]? named = byName?[name].ToArray();
            for (int next = 0, count = named?.Length ?? words.Length; next < count; next++)
            {
                int candidate = named?[next] ?? next;
                DecodedWord word = words[candidate];
                if ((NameOf(word, bySignature) == name || word.Sender == DecodedWord.Xor) && Math.Abs(Listen.Start + word.Start - arrival.Start) <= tolerance
                    && (best < 0 || (word.Accepted && !words[best].Accepted)))
                {
                    best = candidate;
                }
            }

            found[index] = best;
        }
    }

    private static int NameOf(DecodedWord word, bool bySignature) => bySignature ? word.Signature : word.Sender;

    private ILookup<int, int> IndexWords(bool bySignature) => Enumerable.Range(0, Words.Length).ToLookup(index => NameOf(Words[index], bySignature));
}
