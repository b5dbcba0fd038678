using MemoryPack;
using NetSim.Phy.Air;

namespace NetSim.Actors.Medium;

/// <summary>A frame meant for a listener. No receiver sees these: they lead from a decoded word back to its frame.</summary>
internal readonly record struct Arrival(FrameId Id, int SenderNumber, int Signature, Header Header);

/// <summary>What the channel hands over for one <see cref="Medium.Listen"/>.</summary>
/// <param name="Arrivals">In the order of their starts.</param>
/// <param name="Observation">Null for a packet-level receiver, and once it has been decoded.</param>
/// <param name="Words">At once for a packet-level receiver, otherwise after detection.</param>
[MemoryPackable]
internal sealed partial record Reception(Listen Listen, Arrival[] Arrivals, Observation? Observation, DecodedWord[] Words)
{
    /// <summary>Up to this many arrivals, a search through them is quicker than an index.</summary>
    private const int FewArrivals = 24;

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

    /// <summary>For each arrival the index of a word with its name and start, an accepted one if there is any; or -1.</summary>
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
                if (nameOfWord(word) == name && Math.Abs(Listen.Start + word.Start - Arrivals[index].Id.Start) <= tolerance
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
