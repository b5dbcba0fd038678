using NetSim.Actors.Devices;
using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>What one listener made of one frame.</summary>
/// <param name="listen">Null on the downlink.</param>
internal sealed class Fate(Record.Sent sent, StandingListen? listen)
{
    private byte[] _decoded = [];
    private byte[] _truth = [];

    public Record.Sent Sent => sent;

    public StandingListen? Listen => listen;

    public int Listener => listen?.Node ?? sent.Frame.Addressee;

    /// <summary>Whether it was in any of the listener's observations, which behind a silent relay it is not.</summary>
    public bool HasArrived { get; set; }

    public bool IsDetected { get; private set; }

    public bool IsAccepted { get; private set; }

    public bool IsCorrect { get; private set; }

    /// <summary>The bits of the word that was taken for it; none if it was missed.</summary>
    public int BitsTried => _truth.Length;

    public int BitErrors(int offset, int count) => Bits.Differences(_decoded.AsSpan(offset, count), _truth.AsSpan(offset, count));

    /// <summary>Takes a word for this frame and says whether it is right. As at the listener, the first accepted one stands.</summary>
    /// <param name="truth">The frame's payload, or its XOR with the other's.</param>
    public bool Take(DecodedWord word, byte[] truth, bool namesSender)
    {
        bool sameBits = word.Payload.AsSpan().SequenceEqual(truth), accepted = word.Accepted && namesSender;
        if (!IsDetected || (accepted && !IsAccepted))
        {
            (IsDetected, IsAccepted, IsCorrect, _decoded, _truth) = (true, accepted, accepted && sameBits, word.Payload, truth);
        }

        return sameBits && namesSender;
    }
}
