using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>The air as the devices of one partition hear it, during one replication.</summary>
internal sealed class RadioMedium
{
    private readonly Drop _drop;
    private readonly ListenCalendar _listens;
    private readonly SignalRenderer _renderer;
    private readonly FramesOnAir _shared = new();
    private readonly List<Frame> _starting = [];
    private readonly Dictionary<Listen, Frame> _replies = [];
    private readonly Scene _scene;

    public RadioMedium(Drop drop, IEnumerable<StandingListen> standing)
    {
        _drop = drop;
        _listens = new ListenCalendar(drop, standing);
        _scene = new Scene(drop);
        _renderer = new SignalRenderer(drop);
    }

    public long NextDue => _listens.NextDue;

    /// <summary>Takes all frames that start in one window, from every partition, and this partition's single listens.</summary>
    public void Add(List<FrameBatch> batches)
    {
        foreach (FrameBatch batch in batches)
        {
            Array.ForEach(batch.Frames, Add);
            Array.ForEach(batch.Listens, _listens.Add);
        }

        _shared.Append(_starting);
        _starting.Clear();
    }

    /// <summary>Renders the listens that no frame from <paramref name="until"/> on can reach.</summary>
    public List<Reception> Render(long until)
    {
        List<Reception> receptions = [];
        while (_listens.TryTakeDue(until, out Listen listen))
        {
            receptions.Add(Render(listen));
        }

        _shared.ForgetBefore(until - _drop.FrameMemory);
        return receptions;
    }

    private void Add(Frame frame)
    {
        if (frame.Turn == Frame.OnDownlink)
        {
            var listen = new Listen(frame.Id.Addressee, _drop.Plan.ReceiverOf(frame.Id.Addressee, _drop.Plan.Kinds[frame.Kind]).Id, frame.Id.Start);
            _replies.Add(listen, frame);
            _listens.Add(listen);
        }
        else
        {
            _starting.Add(frame);
            _listens.Cover(frame);
        }
    }

    private Reception Render(Listen listen)
    {
        if (listen.Standing == Frame.OnDownlink)
        {
            _scene.SetReply(listen, _replies.Remove(listen, out Frame? reply) ? reply : null);
        }
        else
        {
            _scene.Set(listen, _shared);
        }

        Arrival[] arrivals = [.. _scene.Arrivals];
        return _scene.Receiver.IsPacketLevel
            ? new Reception(listen, arrivals, null, PacketLevelReceiver.Receive(_drop.Plan, listen, arrivals, _scene.Audible))
            : _renderer.Render(_scene, arrivals);
    }
}
