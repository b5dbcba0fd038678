using Akka.Actor;
using MemoryPack;
using NetSim.Actors.Runs;

namespace NetSim.Actors.Medium;

/// <summary>The frames that one partition's devices start in a window and another's may hear. Sent even when empty.</summary>
/// <param name="Listens">Filled only in a partition's batch to its own channel.</param>
[MemoryPackable]
internal sealed partial record FrameBatch(Window Window, Frame[] Frames, Listen[] Listens);

/// <summary>The samples of all listens that a window completed.</summary>
internal sealed record Rendered(Window Window, List<Reception> Receptions, long NextDue);

/// <summary>The channel for the listeners of one partition. It waits for every partition's frames, then renders.</summary>
internal sealed class ChannelActor : UntypedActor
{
    private readonly List<FrameBatch> _batches = [];
    private RadioMedium? _medium;
    private int _partitions;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case FrameBatch batch:
                // Another partition may be a window ahead, but this one's own batch always comes in turn.
                _batches.Add(batch);
                RenderIfComplete(batch.Window);
                break;
            case Open open:
                (_medium, _partitions) = open;
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void RenderIfComplete(Window window)
    {
        List<FrameBatch> batches = _batches.FindAll(batch => batch.Window == window);
        if (batches.Count < _partitions)
        {
            return;
        }

        _batches.RemoveAll(batch => batch.Window == window);
        _medium!.Add(batches);
        Context.Parent.Tell(new Rendered(window, _medium.Render(window.End), _medium.NextDue));
    }

    /// <summary>Hands over the medium of the next replication.</summary>
    public sealed record Open(RadioMedium Medium, int Partitions);
}
