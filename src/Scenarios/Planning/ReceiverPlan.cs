using NetSim.Phy.Air;

namespace NetSim.Scenarios.Planning;

/// <summary>How the nodes of one group receive one kind of frame.</summary>
internal sealed record ReceiverPlan
{
    public required int Id { get; init; }

    /// <summary>The index of the group that listens.</summary>
    public required int Group { get; init; }

    public required FrameKind Kind { get; init; }

    /// <summary>Null for a receiver at packet level.</summary>
    public ReceiverDesign? Design { get; init; }

    public Rendering Rendering { get; init; }

    /// <summary>The ticks it takes in from an observation's nominal start on.</summary>
    public required int Length { get; init; }

    /// <summary>0 in slots; otherwise the ticks from one observation to the next.</summary>
    public int Stride { get; init; }

    public bool SimulatesIdleSlots { get; init; }

    public int Lead => Design?.Lead ?? 0;

    /// <summary>
    /// How far a search may misplace a frame's start. Under half a frame, a word can belong to only one of a sender's frames.
    /// </summary>
    public int SearchMargin => Stride > 0 && Design is not null ? (Kind.Samples - 1) / 2 : 0;

    /// <summary>The values at each antenna in one observation.</summary>
    public int Values => Design is null ? 0 : Rendering == Rendering.Grid ? Kind.Design!.GridSize : Lead + Length;

    public long ObservationBytes => 8L * Values * (Design?.Antennas ?? 0);

    /// <summary>Whether a frame that starts so many ticks after an observation's nominal start belongs to that one and no other.</summary>
    public bool Owns(long start) => start >= 0 && start < Math.Max(1, Stride);

    /// <summary>Whether an observation may yield a frame that starts so many ticks after its nominal start.</summary>
    public bool MayReport(long start) => start >= -SearchMargin && start < Math.Max(1, Stride) + SearchMargin;

    /// <summary>The nominal start of the last observation that may yield a frame with this start.</summary>
    public long LastListenFor(long frameStart) => Stride == 0 ? frameStart : Ticks.FloorDivide(frameStart + SearchMargin, Stride) * Stride;
}

/// <summary>A node that listens at Offset + n Period for as long as frames may come.</summary>
internal sealed record StandingListen(int Node, ReceiverPlan Receiver, long Offset, long Period);
