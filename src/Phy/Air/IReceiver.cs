using MemoryPack;

namespace NetSim.Phy.Air;

/// <summary>A frame that a receiver believes was sent.</summary>
/// <param name="Sender">Who it takes to have sent it; -1 if it cannot tell.</param>
/// <param name="Start">Where it takes it to start, in samples after the observation's nominal start; 0 in slots.</param>
/// <param name="Payload">The decoded bits, one to a byte.</param>
/// <param name="Accepted">Whether the CRC holds; always true without one.</param>
[MemoryPackable]
internal sealed partial record DecodedWord(int Signature, int Sender, int Start, byte[] Payload, bool Accepted)
{
    /// <summary>Stands for the sender and the signature of a word that is the XOR of two senders' words.</summary>
    public const int Xor = -2;
}

/// <summary>
/// Turns an observation into words. It holds scratch space, so it serves one thread, and its answer depends on
/// that observation alone, so any instance on any machine gives the same.
/// </summary>
internal interface IReceiver
{
    /// <summary>One word for every frame declared present, whether or not its CRC holds.</summary>
    DecodedWord[] Receive(Observation observation);
}
