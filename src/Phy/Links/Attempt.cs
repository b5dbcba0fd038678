using NetSim.Phy.Air;

namespace NetSim.Phy.Links;

/// <summary>What decoding one sender gave, while the payload is still in the receiver's own storage.</summary>
internal readonly record struct Attempt(int Sender, byte[] Payload, bool Accepted)
{
    public static DecodedWord[] ToWords(ReadOnlySpan<Attempt> attempts)
    {
        DecodedWord[] words = attempts.IsEmpty ? [] : new DecodedWord[attempts.Length];
        for (int index = 0; index < words.Length; index++)
        {
            words[index] = attempts[index].ToWord(0);
        }

        return words;
    }

    public DecodedWord ToWord(int start) => new(Sender, Sender, start, [.. Payload], Accepted);
}
