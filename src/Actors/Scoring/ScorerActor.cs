using Akka.Actor;
using MemoryPack;
using NetSim.Actors.Runs;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>All that one partition's devices recorded in a window. Sent even when empty.</summary>
[MemoryPackable]
internal sealed partial record RecordBatch(Window Window, List<List<Record>> Records);

/// <summary>Feeds the <see cref="Scorer"/> whole windows in their order, whatever the order in which batches arrive.</summary>
internal sealed class ScorerActor : UntypedActor
{
    private readonly Dictionary<long, List<RecordBatch>> _waiting = [];
    private Scorer? _scorer;
    private int _partitions;
    private long _nextWindow;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RecordBatch batch:
                _waiting.TryAdd(batch.Window.Index, []);
                _waiting[batch.Window.Index].Add(batch);
                ScoreCompleteWindows();
                break;
            case Open open:
                (_scorer, _partitions, _nextWindow) = (new Scorer(open.Drop), open.Partitions, 0);
                break;
            case Close close:
                close.Result.TrySetResult(_scorer!.Finish());
                _scorer = null;
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void ScoreCompleteWindows()
    {
        while (_waiting.TryGetValue(_nextWindow, out List<RecordBatch>? batches) && batches.Count == _partitions)
        {
            _waiting.Remove(_nextWindow++);
            _scorer!.Score(batches[0].Window.End, [.. batches.SelectMany(batch => batch.Records)]);
            Context.Parent.Tell(new Scored(batches[0].Window));
        }
    }

    public sealed record Open(Drop Drop, int Partitions);

    public sealed record Scored(Window Window);

    public sealed record Close(TaskCompletionSource<Tally> Result);
}
