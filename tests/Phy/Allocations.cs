using NetSim.Phy.Air;

namespace NetSim.Phy.Tests;

internal static class Allocations
{
    /// <summary>The bytes that work allocates once it is warm. The least of a few runs, since other tests take from the shared pools.</summary>
    public static long OnceWarm(Action work)
    {
        long least = long.MaxValue;
        for (int run = 0; run < 5; run++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }

    public static void AssertNone(Action work) => Assert.Equal(0, OnceWarm(work));

    /// <summary>Fails unless receiving gives some words and allocates just what a copy of them does.</summary>
    public static void AssertOnlyWords(Func<DecodedWord[]> receive)
    {
        DecodedWord[] words = receive(), copies = [];
        Assert.NotEmpty(words);
        long ofWords = OnceWarm(() =>
        {
            copies = new DecodedWord[words.Length];
            for (int index = 0; index < words.Length; index++)
            {
                copies[index] = words[index] with { Payload = [.. words[index].Payload] };
            }
        });
        Assert.Equal(ofWords, OnceWarm(() => words = receive()));
    }
}
