using Akka.Actor;
using MemoryPack;
using NetSim.Actors.Detection;
using NetSim.Actors.Devices;
using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>
/// The parent of a share of the devices and of the channel that they hear. In each window it wakes the devices that
/// are due, batches their frames for every partition, and passes the rendered samples on to the listeners.
/// </summary>
internal sealed partial class PartitionActor : EngineActor
{
    /// <summary>A burst may wake many more, whose lists are not worth keeping.</summary>
    private const int MostSpareOutputs = 256;

    private readonly IActorRef _channel = Context.ActorOf(EngineDispatcher.Props(() => new ChannelActor()), "channel");
    private readonly DeviceRoster _roster;
    private readonly Dictionary<long, OpenWindow> _open = [];
    private readonly Queue<Window> _granted = [];
    private readonly List<RecordBatch> _closed = [];
    private readonly DeviceOutput _sent = new();
    private readonly Stack<DeviceOutput> _spareOutputs = [];
    private Begin? _run;
    private Audience? _audience;
    private WakeCalendar _calendar = new(0);
    private int _awake;
    private long _nextDue;

    public PartitionActor(IActorRef detectors)
    {
        Props device = EngineDispatcher.Props(() => new DeviceActor(detectors));
        _roster = new DeviceRoster(() => Context.ActorOf(device));
    }

    private Drop Drop => _run!.Replication.Drop;

    // A listen that is due at a tick belongs to the window that ends there, so it counts as an event one tick before.
    private long NextEvent => Math.Min(_calendar.Next, _nextDue == Ticks.Never ? Ticks.Never : _nextDue - 1);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case DeviceActor.Acted acted:
                OnActed(acted);
                break;
            case Advance advance:
                Array.ForEach(advance.Windows, _granted.Enqueue);
                Wake(_granted.Dequeue());
                break;
            case FrameBatch batch:
                _channel.Tell(batch);
                break;
            case Rendered rendered:
                HandOut(rendered);
                break;
            case DeviceActor.Heard heard:
                OnHeard(heard);
                break;
            case Begin begin:
                Start(begin);
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void Start(Begin begin)
    {
        _run = begin;
        _roster.RetireAll();
        _audience = new Audience(Drop, begin.Partitions.Length);
        _calendar = new WakeCalendar(Drop.Plan.Nodes);
        for (int node = 0; node < Drop.Plan.Nodes; node++)
        {
            if (IsHere(node))
            {
                _calendar.Set(node, Device.Create(Drop, node).NextWake);
            }
        }

        var medium = new RadioMedium(Drop, Drop.StandingListens.Where(listen => IsHere(listen.Node)));
        _nextDue = medium.NextDue;
        _channel.Tell(new ChannelActor.Open(medium, begin.Partitions.Length));
        Settle(bytes: 0);
    }

    private bool IsHere(int node) => Drop.PartitionOf(node, _run!.Partitions.Length) == _run.Index;

    private void Wake(Window window)
    {
        _open.Add(window.Index, new OpenWindow());
        while (_calendar.TryTakeBefore(window.End, out int node))
        {
            _awake++;
            _roster.ActorOf(node, _run!.Replication).Tell(new DeviceActor.Wake(window, _spareOutputs.TryPop(out DeviceOutput? spare) ? spare : new DeviceOutput()));
        }

        if (_awake == 0)
        {
            SendFrames(window);
        }
    }

    private void OnActed(DeviceActor.Acted acted)
    {
        acted.Output.MoveTo(_sent);
        if (_spareOutputs.Count < MostSpareOutputs)
        {
            _spareOutputs.Push(acted.Output);
        }

        Reschedule(acted.Node, acted.NextWake, acted.IsDone);
        if (--_awake == 0)
        {
            SendFrames(acted.Window);
        }
    }

    private void Reschedule(int node, long nextWake, bool isDone)
    {
        _calendar.Set(node, nextWake);
        if (isDone)
        {
            _roster.Retire(node);
        }
    }

    private void SendFrames(Window window)
    {
        int partitions = _run!.Partitions.Length;
        for (int index = 0; index < partitions; index++)
        {
            Frame[] frames = _audience!.Select(_sent.Frames, index);
            if (index == _run.Index)
            {
                _channel.Tell(new FrameBatch(window, frames, [.. _sent.Listens]));
            }
            else
            {
                _run.Partitions[index].Tell(new FrameBatch(window, frames, []));
            }
        }

        OpenWindow open = _open[window.Index];
        open.Bytes = _sent.Frames.Sum(frame => NetworkPlan.FrameOverheadBytes + frame.Burst.Bytes);
        open.Records.Add([.. _sent.Records]);
        _sent.Records.Clear();
        _sent.Frames.Clear();
        _sent.Listens.Clear();
    }

    private void HandOut(Rendered rendered)
    {
        OpenWindow window = _open[rendered.Window.Index];
        _nextDue = rendered.NextDue;
        window.Bytes += rendered.Receptions.Sum(DetectionBatches.Bytes);
        foreach (IGrouping<int, Reception> listener in rendered.Receptions.GroupBy(reception => reception.Listen.Node))
        {
            window.Listening++;
            _roster.ActorOf(listener.Key, _run!.Replication).Tell(new DeviceActor.Samples(rendered.Window, [.. listener]));
        }

        if (Drop.Plan.ReactionPeriod == 0)
        {
            Settle(window.Bytes);
        }

        CloseIfHeard(rendered.Window, window);
    }

    private void OnHeard(DeviceActor.Heard heard)
    {
        OpenWindow window = _open[heard.Window.Index];
        window.Records.Add(heard.Records);
        window.Listening--;
        if (Drop.Plan.ReactionPeriod > 0)
        {
            Reschedule(heard.Node, heard.NextWake, heard.IsDone);
        }

        CloseIfHeard(heard.Window, window);
    }

    private void CloseIfHeard(Window window, OpenWindow state)
    {
        if (state.Listening > 0)
        {
            return;
        }

        _open.Remove(window.Index);
        _closed.Add(new RecordBatch(window, state.Records));
        if (_granted.TryDequeue(out Window next))
        {
            ClockActor.EnsureNotPast(NextEvent, window.End);
            Wake(next);
            return;
        }

        // Records wait for the last window of a row, so that they do not hold up the frames on their way to other machines.
        _closed.ForEach(batch => _run!.Scorer.Tell(batch));
        _closed.Clear();
        if (Drop.Plan.ReactionPeriod > 0)
        {
            Settle(state.Bytes);
        }
    }

    private void Settle(long bytes) => _run!.Clock.Tell(new Settled(NextEvent, bytes));

    /// <summary>Starts a replication as partition <paramref name="Index"/> of <paramref name="Partitions"/>.</summary>
    public sealed record Begin(Replication Replication, int Index, IActorRef[] Partitions, IActorRef Clock, IActorRef Scorer);

    /// <summary>Opens windows, to be run one after another. The partition settles after the last.</summary>
    [MemoryPackable]
    public sealed partial record Advance(Window[] Windows);

    private sealed class OpenWindow
    {
        public List<List<Record>> Records { get; } = [];

        public int Listening { get; set; }

        public long Bytes { get; set; }
    }
}
