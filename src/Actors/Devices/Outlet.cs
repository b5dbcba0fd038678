using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>A packet or an acknowledgement in a node's hands.</summary>
internal readonly record struct Parcel(Header Header, byte[] Bits);

/// <summary>
/// What a node has to send in one of its turns. A frame takes from each lane as many parcels as fit, side by side,
/// and lays the lanes over each other by XOR.
/// </summary>
internal sealed class Outlet
{
    /// <summary>The frames that a packet may be behind on its way into a coding relay's queue and back.</summary>
    private const int FramesInFlight = 4;

    private readonly Drop _drop;
    private readonly Queue<Parcel>[] _lanes;
    private readonly Queue<Parcel[]> _sent = [];
    private readonly int _remembered;
    private readonly List<Parcel> _cargo = [];
    private byte[]? _word;

    public Outlet(Drop drop, Turn turn)
    {
        (_drop, Turn, _lanes) = (drop, turn, [.. turn.Lanes.Select(_ => new Queue<Parcel>())]);
        _remembered = turn.Lanes.Select(lane => drop.Plan.GroupOf(lane.Taker).Spec)
            .Max(taker => taker.Scheme is RelayScheme.Xor or RelayScheme.Plnc ? taker.Access.Queue + FramesInFlight : 0);
    }

    public Turn Turn { get; }

    /// <summary>The start of its next frame.</summary>
    public long Next { get; private set; } = Ticks.Never;

    /// <summary>Null before the first.</summary>
    public Frame? LastFrame { get; private set; }

    public byte[] LastPayload { get; private set; } = [];

    private int PayloadBits => Turn.Kind.Design!.PayloadBits;

    public int Waiting(int direction) => _lanes[LaneOf(direction)].Count;

    public int TakerOf(int direction) => Turn.Lanes[LaneOf(direction)].Taker;

    public void Enqueue(Parcel parcel, int direction, long now)
    {
        _lanes[LaneOf(direction)].Enqueue(parcel);
        WakeFrom(now);
    }

    /// <summary>Lays parcels over the next frame where they lay before, for the relay to cancel.</summary>
    public void Echo(IEnumerable<Parcel> parcels, long now)
    {
        _cargo.AddRange(parcels.Select(parcel => parcel with { Header = parcel.Header with { Taker = Header.Nobody } }));
        WakeFrom(now);
    }

    /// <summary>Makes the next frame a word that the node cannot take apart.</summary>
    public void PassOn(byte[] word, IEnumerable<Header> headers, long now)
    {
        _word = word;
        _cargo.AddRange(headers.Select(header => new Parcel(header, [])));
        WakeFrom(now);
    }

    /// <summary>The bits of a parcel that went out here, and now comes back in a relay's XOR; null if they are forgotten.</summary>
    public byte[]? Recall(Header header) => _sent.Reverse().SelectMany(frame => frame).Where(parcel => parcel.Header.IsSame(header)).Select(parcel => parcel.Bits).FirstOrDefault();

    public void Send(DeviceOutput output)
    {
        long now = Next;
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            for (int offset = 0; _lanes[lane].TryPeek(out Parcel next) && offset + next.Bits.Length <= PayloadBits; offset += next.Bits.Length)
            {
                _cargo.Add(_lanes[lane].Dequeue() with { Header = next.Header with { Taker = Turn.Lanes[lane].Taker, Offset = offset } });
            }
        }

        LastPayload = _word ?? new byte[PayloadBits];
        _cargo.ForEach(parcel => Bits.XorInto(LastPayload.AsSpan(parcel.Header.Offset), parcel.Bits));
        LastFrame = Transmitter.Send(_drop, new FrameId(Turn.Sender, FrameId.Scheduled, now), Turn, [.. _cargo.Select(parcel => parcel.Header)], LastPayload, output);
        foreach (Header header in LastFrame.Headers.Where(header => header is { IsAcknowledgement: false, Taker: not Header.Nobody }))
        {
            output.Records.Add(new Record.Released(header.Packet, now, LossReason.None));
        }

        _sent.Enqueue([.. _cargo]);
        if (_sent.Count > _remembered)
        {
            _sent.Dequeue();
        }

        _cargo.Clear();
        (_word, Next) = (null, _lanes.Any(lane => lane.Count > 0) ? now + Turn.Chances.Period : Ticks.Never);
    }

    private int LaneOf(int direction) => Turn.Lanes[0].Direction == direction ? 0 : 1;

    private void WakeFrom(long now) => Next = Math.Min(Next, Turn.Chances.AtOrAfter(now));
}
