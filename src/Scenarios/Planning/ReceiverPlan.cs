using NetSim.Phy.Air;

namespace NetSim.Scenarios.Planning;

/// <summary>What a node makes of the frames that it listens for.</summary>
internal enum Hearing
{
    /// <summary>It decodes each.</summary>
    Words,

    /// <summary>It decodes the XOR of two.</summary>
    Xor,

    /// <summary>It keeps the samples, to send them on.</summary>
    Samples,

    /// <summary>It decodes each from what relays have repeated.</summary>
    Repeated,

    /// <summary>The same, where its own frame is among them.</summary>
    RepeatedWithOwn,
}

/// <summary>How the nodes of one group receive one kind of frame.</summary>
internal sealed record ReceiverPlan
{
    public required int Id { get; init; }

    /// <summary>The index of the group that listens.</summary>
    public required int Group { get; init; }

    public required FrameKind Kind { get; init; }

    public Hearing Hearing { get; init; }

    /// <summary>The phases that it combines. To its design they are further antennas.</summary>
    public int Branches { get; init; } = 1;

    /// <summary>Null for a receiver at packet level, and for one that keeps the samples.</summary>
    public ReceiverDesign? Design { get; init; }

    /// <summary>The grid is taken only for those observations for which it is exact.</summary>
    public Rendering Rendering { get; init; }

    /// <summary>Whether it hears only frames of its kind, over links that are all alike, so that the grid is exact always or never.</summary>
    public bool IsAlone { get; init; } = true;

    /// <summary>Whether it is told the covariance of the noise that relays have amplified, and makes that white.</summary>
    public bool WhitensNoise { get; init; }

    public bool IsPacketLevel => Kind.Design is null;

    /// <summary>Of one branch.</summary>
    public int Antennas => (Design?.Antennas ?? 1) / Branches;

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

    public long ObservationBytes => IsPacketLevel ? 0 : 8L * Values(Rendering) * Antennas * Branches;

    /// <summary>The values at each antenna in one observation.</summary>
    public int Values(Rendering rendering) => rendering == Rendering.Grid ? Kind.Design!.GridSize : Lead + Length;

    /// <summary>Whether a frame that starts so many ticks after an observation's nominal start belongs to that one and no other.</summary>
    public bool Owns(long start) => start >= 0 && start < Math.Max(1, Stride);

    /// <summary>Whether an observation may yield a frame that starts so many ticks after its nominal start.</summary>
    public bool MayReport(long start) => start >= -SearchMargin && start < Math.Max(1, Stride) + SearchMargin;

    /// <summary>The nominal start of the last observation that may yield a frame with this start.</summary>
    public long LastListenFor(long frameStart) => Stride == 0 ? frameStart : Ticks.FloorDivide(frameStart + SearchMargin, Stride) * Stride;
}
