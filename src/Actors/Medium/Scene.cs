using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>A frame as one listener meets it.</summary>
/// <param name="Start">Its nominal start, in ticks after that of the branch.</param>
/// <param name="EsN0">Its mean, not in decibels.</param>
/// <param name="Flight">In samples.</param>
/// <param name="IsMeant">Whether it was sent in a turn that the listener is after; otherwise it is interference.</param>
internal readonly record struct Audible(Frame Frame, int Branch, long Start, double EsN0, double Flight, bool IsMeant);

/// <summary>What is on the air at one listener during one listen. It is filled anew for each.</summary>
internal sealed class Scene(Drop drop)
{
    private readonly double _noiseBelow = drop.Budget is null ? 0 : drop.Plan.Spec.Channel.AsNoiseBelow.Linear;

    public Listen Listen { get; private set; }

    public ReceiverPlan Receiver { get; private set; } = null!;

    /// <summary>Null for a reply.</summary>
    public StandingListen? Standing { get; private set; }

    public Rendering Rendering { get; private set; }

    /// <summary>In the order in which they are summed.</summary>
    public List<Audible> Audible { get; } = [];

    /// <summary>The frames that the listener may report, each once however many copies of it there are.</summary>
    public List<Arrival> Arrivals { get; } = [];

    /// <summary>The summed Es/N0 of the frames that count as noise. Time is cut into blocks of a frame's length, from the branch's start.</summary>
    public SortedDictionary<(int Branch, int Kind, long Block, int Band), double> Weak { get; } = [];

    public long StartOf(int branch) => Listen.Start - (Standing?.Lag(branch) ?? 0);

    public void SetReply(Listen listen, Frame? reply)
    {
        Reset(listen);
        if (reply is not null)
        {
            Add(new Audible(reply, 0, 0, drop.EsN0(Receiver.Kind, reply.Id.Sender, listen.Node) * reply.Power, 0, IsMeant: true));
        }
    }

    public void Set(Listen listen, FramesOnAir frames)
    {
        Reset(listen);
        NetworkPlan plan = drop.Plan;
        for (int branch = 0; branch < Receiver.Branches; branch++)
        {
            long at = StartOf(branch);
            (long from, long until) = Receiver is { Rendering: Rendering.Grid, IsAlone: true }
                ? (at, at + 1)
                : (at - Receiver.Lead - plan.LongestFrame - drop.LateReach + 1, at + Receiver.Length + plan.EarlyReach);
            foreach (Frame frame in frames.Starting(from, until))
            {
                Consider(frame, branch, frame.Id.Start - at);
            }
        }

        if (!Receiver.IsAlone && Rendering == Rendering.Grid)
        {
            ChooseRendering();
        }
    }

    private void Reset(Listen listen)
    {
        (Listen, Receiver, Standing) = (listen, drop.Plan.Receivers[listen.Receiver], listen.Standing == Frame.OnDownlink ? null : drop.StandingListens[listen.Standing]);
        Rendering = Receiver.Rendering;
        Audible.Clear();
        Arrivals.Clear();
        Weak.Clear();
    }

    private void Consider(Frame frame, int branch, long start)
    {
        (Turn turn, FrameKind kind, int sender) = (drop.Turns[frame.Turn], drop.Plan.Kinds[frame.Kind], frame.Id.Sender);
        bool isMeant = Array.IndexOf(Standing!.Branches[branch], turn) >= 0;
        if (!isMeant && !drop.Reaches(turn, Listen.Node))
        {
            return;
        }

        double flight = drop.Budget?.Flight(sender, Listen.Node) ?? 0;
        if (!Receiver.IsAlone && (start + kind.Samples + kind.LateReach + flight <= -Receiver.Lead || start - kind.EarlyReach >= Receiver.Length))
        {
            return;
        }

        double esN0 = drop.EsN0(kind, sender, Listen.Node) * frame.Power;
        if (isMeant || esN0 >= _noiseBelow)
        {
            Add(new Audible(frame, branch, start, esN0, flight, isMeant));
        }
        else if (start + kind.Samples > -Receiver.Lead && start < Receiver.Length)
        {
            AddWeak(frame, kind, branch, start, esN0);
        }
    }

    private void Add(Audible heard)
    {
        Audible.Add(heard);
        if (!heard.IsMeant || !Receiver.MayReport(heard.Start))
        {
            return;
        }

        Frame frame = heard.Frame;
        if (frame.Repetition is null)
        {
            Arrivals.Add(new Arrival(frame.Id, frame.SenderNumber, frame.Burst.Signature, frame.Headers, Listen.Start + heard.Start, frame.Digest));
            return;
        }

        foreach ((Arrival original, _) in frame.Repetition.Copies)
        {
            if (original.Id.Sender != Listen.Node && !HasArrived(original.Id))
            {
                Arrivals.Add(original with { Start = Listen.Start });
            }
        }
    }

    private bool HasArrived(FrameId id) => Arrivals.Exists(arrival => arrival.Id == id);

    private void AddWeak(Frame frame, FrameKind kind, int branch, long start, double esN0)
    {
        // A repeater's frame may cover any band.
        (int first, int bands) = frame.Repetition is null ? (drop.Format(kind).BandOf(frame.Burst.Signature), 1) : (0, kind.Bands);
        long block = Ticks.FloorDivide(start, kind.Samples);
        double late = (double)(start - (block * kind.Samples)) / kind.Samples;
        for (int band = first; band < first + bands; band++)
        {
            Weak[(branch, kind.Id, block, band)] = Weak.GetValueOrDefault((branch, kind.Id, block, band)) + ((1 - late) * esN0 / bands);
            if (late > 0)
            {
                Weak[(branch, kind.Id, block + 1, band)] = Weak.GetValueOrDefault((branch, kind.Id, block + 1, band)) + (late * esN0 / bands);
            }
        }
    }

    private void ChooseRendering()
    {
        if (Audible.TrueForAll(FitsGrid) && Weak.Keys.All(place => place.Kind == Receiver.Kind.Id && place.Block == 0))
        {
            Audible.RemoveAll(heard => heard.Start != 0);
        }
        else
        {
            Rendering = Rendering.Samples;
        }
    }

    /// <summary>A frame is either on the grid, or in another phase with echoes that the waveform's guard absorbs.</summary>
    private bool FitsGrid(Audible heard)
    {
        FrameKind kind = drop.Plan.Kinds[heard.Frame.Kind];
        bool isApart = heard.Start + kind.Samples <= 0 || heard.Start >= Receiver.Length;
        return heard.Frame.Repetition is not { InSamples: true }
            && (kind.Id == Receiver.Kind.Id ? heard.Start == 0 || isApart : isApart && kind.Phy!.Waveform == Receiver.Kind.Phy!.Waveform)
            && kind.FitsGrid(drop.Plan.Fading, heard.Flight);
    }
}
