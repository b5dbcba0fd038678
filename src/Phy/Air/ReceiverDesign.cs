namespace NetSim.Phy.Air;

/// <summary>A receiver's configuration for one kind of frame, as far as that is the same in every replication. Immutable.</summary>
internal abstract class ReceiverDesign
{
    public virtual int Antennas => 1;

    public virtual Knowledge Told => Knowledge.None;

    /// <summary>Whether it decides who sent, so that missed detections and false alarms mean something.</summary>
    public abstract bool DetectsActivity { get; }

    /// <summary>Whether it can work from <see cref="Rendering.Grid"/>.</summary>
    public virtual bool AcceptsGrid => true;

    /// <summary>Samples it wants from before the nominal start of an observation.</summary>
    public virtual int Lead => 0;

    /// <summary>Samples it wants from the nominal start on: a frame's length in slots, more for a search.</summary>
    public abstract int Length { get; }

    /// <summary>
    /// 0 in slots. For a receiver that searches, the samples from one observation's nominal start to the next; it
    /// reports the frames that start in that stretch, or so near it that it cannot tell.
    /// </summary>
    public virtual int Stride => 0;

    /// <summary>The signatures that it tests for so many candidates: one each, unless they pick from a pool.</summary>
    public virtual int Signatures(int candidates) => candidates;

    /// <param name="candidates">The senders, by their number in the format and in rising order, that it listens for.</param>
    public abstract IReceiver Create(FrameFormat format, int[] candidates);
}
