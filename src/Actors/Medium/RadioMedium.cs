using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>The air as the devices of one partition hear it, during one replication.</summary>
internal sealed class RadioMedium
{
    private readonly Drop _drop;
    private readonly ListenCalendar _listens;
    private readonly SignalRenderer _renderer;
    private readonly FramesOnAir _shared = new();
    private readonly Dictionary<(int Addressee, long Start), Frame> _replies = [];
    private readonly List<Frame> _audible = [];
    private readonly List<Arrival> _arrivals = [];

    public RadioMedium(Drop drop, IEnumerable<StandingListen> standing)
    {
        _drop = drop;
        _listens = new ListenCalendar(drop.Plan, standing);
        _renderer = new SignalRenderer(drop);
    }

    public long NextDue => _listens.NextDue;

    /// <summary>Takes all frames that start in one window, from every partition, and this partition's single listens.</summary>
    public void Add(IEnumerable<Frame> frames, IEnumerable<Listen> listens)
    {
        List<Frame> shared = [];
        foreach (Frame frame in frames)
        {
            if (_drop.Plan.Kinds[frame.Kind].IsReply)
            {
                _replies.Add((frame.Id.Addressee, frame.Id.Start), frame);
            }
            else
            {
                shared.Add(frame);
                _listens.Cover(frame);
            }
        }

        _shared.Append(shared);
        foreach (Listen listen in listens)
        {
            _listens.Add(listen);
        }
    }

    /// <summary>Renders the listens that no frame from <paramref name="until"/> on can reach.</summary>
    public List<Reception> Render(long until)
    {
        List<Reception> receptions = [];
        while (_listens.TryTakeDue(until, out Listen listen))
        {
            receptions.Add(Render(listen));
        }

        _shared.ForgetBefore(until - _drop.Plan.FrameMemory);
        return receptions;
    }

    private Reception Render(Listen listen)
    {
        ReceiverPlan receiver = _drop.Plan.Receivers[listen.Receiver];
        FindAudible(listen, receiver);
        _arrivals.Clear();
        foreach (Frame frame in _audible)
        {
            if (frame.Kind == receiver.Kind.Id && frame.Id.Addressee == listen.Node && receiver.MayReport(frame.Id.Start - listen.Start))
            {
                _arrivals.Add(new Arrival(frame.Id, frame.SenderNumber, frame.Burst.Signature, frame.Header));
            }
        }

        Arrival[] arrivals = [.. _arrivals];
        if (receiver.Design is { } design)
        {
            return new Reception(listen, arrivals, _renderer.Render(listen, receiver, design, _audible), []);
        }

        DecodedWord[] words = PacketLevelReceiver.Receive(_drop.Plan, listen, arrivals, _audible);
        return new Reception(listen, arrivals, null, words);
    }

    private void FindAudible(Listen listen, ReceiverPlan receiver)
    {
        _audible.Clear();
        if (receiver.Kind.IsReply)
        {
            if (_replies.Remove((listen.Node, listen.Start), out Frame? reply))
            {
                _audible.Add(reply);
            }

            return;
        }

        NetworkPlan plan = _drop.Plan;
        (long from, long until) = receiver.Rendering == Rendering.Grid
            ? (listen.Start, listen.Start + 1)
            : (listen.Start - receiver.Lead - plan.LongestFrame - plan.LateReach + 1, listen.Start + receiver.Length + plan.EarlyReach);
        foreach (Frame frame in _shared.Starting(from, until))
        {
            if (_drop.Reaches(frame.Id.Sender, listen.Node))
            {
                _audible.Add(frame);
            }
        }
    }
}
