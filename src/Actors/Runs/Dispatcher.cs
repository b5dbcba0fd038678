using System.Diagnostics;
using System.Threading.Channels;
using NetSim.Results.Estimates;
using NetSim.Results.Store;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Model;
using Serilog;

namespace NetSim.Actors.Runs;

/// <summary>How far a run is.</summary>
/// <param name="Done">Replications finished, with the fractions of those in flight.</param>
/// <param name="Expected">Replications in all. Under a stop rule this is a forecast.</param>
/// <param name="Left">Null while there is nothing to judge by.</param>
internal sealed record RunProgress(double Done, long Expected, int PointsDone, int Points, TimeSpan? Left)
{
    public double Fraction => Expected == 0 ? 1 : Math.Min(1, Done / Expected);
}

/// <summary>Keeps a runner busy with what a run still lacks, and commits each replication within a tick of its end.</summary>
internal sealed class Dispatcher
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly RunStore _store;
    private readonly ILogger _log;
    private readonly PointSchedule[] _points;
    private readonly HashSet<Job> _inFlight = [];
    private readonly Channel<Job?> _events = Channel.CreateUnbounded<Job?>();
    private readonly List<StoredReplication> _uncommitted = [];
    private (long Timestamp, double Done)? _firstProgress;
    private int _firstOpen;

    /// <summary>Takes up the run where its store leaves off.</summary>
    public Dispatcher(IEnumerable<RunSpec> runs, RunStore store, ILogger log)
    {
        (_store, _log) = (store, log);
        _points = [.. runs.Select((run, index) => new PointSchedule(index, run, store.Description.Points[index].LinksLast))];
        foreach (PointSchedule point in _points)
        {
            (StopReason reason, int replications) = _store.StateOf(point.Index);
            if (reason != StopReason.Unfinished)
            {
                point.FinishedEarlier(reason, replications);
                continue;
            }

            foreach (Tally tally in _store.Tallies(point.Index))
            {
                point.Add(tally);
            }

            if (point.IsFinished)
            {
                Commit([point]);
            }
        }
    }

    /// <summary>The fewest replications that are still to be run, as far as is known.</summary>
    public long Missing => _points.Where(point => !point.IsFinished).Sum(point => Math.Max(1L, point.Expected - point.Done));

    /// <summary>Returns when the run is complete or cancelled; all that had finished by then is in the store.</summary>
    public async Task RunAsync(IReplicationRunner runner, Action<RunProgress>? progress, CancellationToken cancellation)
    {
        using var timer = new Timer(_ => _events.Writer.TryWrite(null), null, TimeSpan.Zero, Tick);
        try
        {
            while (_firstOpen < _points.Length && !cancellation.IsCancellationRequested)
            {
                await _events.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false);
                (bool ticked, Job? failed) = Collect();
                if (failed is not null && !cancellation.IsCancellationRequested)
                {
                    await failed.Task.ConfigureAwait(false);
                }

                while (!cancellation.IsCancellationRequested && _inFlight.Count < Math.Max(1, runner.Capacity) && Next(runner.Capacity) is { } job)
                {
                    Start(runner, job);
                }

                if (ticked || _firstOpen == _points.Length)
                {
                    progress?.Invoke(Progress());
                }
            }

            Commit([]);
        }
        finally
        {
            foreach (Job job in _inFlight)
            {
                await job.Cancellation.CancelAsync().ConfigureAwait(false);
            }
        }
    }

    private (bool Ticked, Job? Failed) Collect()
    {
        (bool ticked, Job? failed) = (false, null);
        List<PointSchedule> finished = [];
        while (_events.Reader.TryRead(out Job? job))
        {
            if (job is null)
            {
                ticked = true;
                continue;
            }

            _inFlight.Remove(job);
            job.Cancellation.Dispose();
            if (job.Point.IsFinished)
            {
                continue;
            }

            if (!job.Task.IsCompletedSuccessfully)
            {
                failed ??= job;
                continue;
            }

            (Tally tally, string worker, TimeSpan elapsed) = job.Task.Result;
            if (tally.Replication != job.Replication)
            {
                throw new InvalidOperationException($"Replication {tally.Replication} came back in place of {job.Replication}.");
            }

            _uncommitted.Add(new StoredReplication(job.Point.Index, tally, worker, elapsed));
            job.Point.Add(tally);
            if (job.Point.IsFinished)
            {
                finished.Add(job.Point);
            }
        }

        // A transaction for each would take a tenth of the time where replications are short.
        if (ticked || failed is not null || finished.Count > 0)
        {
            Commit(finished);
        }

        while (_firstOpen < _points.Length && _points[_firstOpen].IsFinished)
        {
            _firstOpen++;
        }

        return (ticked, failed);
    }

    private void Commit(List<PointSchedule> finished)
    {
        if (_uncommitted.Count + finished.Count > 0)
        {
            _store.Commit(_uncommitted, finished.Select(point => (point.Index, point.Counted, point.Reason)));
            _uncommitted.Clear();
        }

        foreach (PointSchedule point in finished)
        {
            _log.Information("Point {Point} stopped after {Count} replications ({Reason:l})", point.Index, point.Counted, Words.Snake(point.Reason.ToString()));
            foreach (Job needless in _inFlight.Where(job => job.Point == point))
            {
                needless.Cancellation.Cancel();
            }
        }
    }

    /// <summary>Work that is surely or probably needed, at any point, comes before work that only fills idle threads.</summary>
    private Job? Next(int capacity)
    {
        int lead = 64 + (16 * capacity);
        foreach (bool speculate in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (PointSchedule point in _points.AsSpan(_firstOpen))
            {
                if (point.Take(lead, speculate) is { } replication)
                {
                    return new Job(point, replication);
                }
            }
        }

        return null;
    }

    private void Start(IReplicationRunner runner, Job job)
    {
        job.Task = runner.RunAsync(job.Point.Index, job.Replication, job, job.Cancellation.Token);
        _inFlight.Add(job);
        job.Task.ConfigureAwait(false).GetAwaiter().OnCompleted(() => _events.Writer.TryWrite(job));
    }

    private RunProgress Progress()
    {
        // A point that has not shown what it needs is taken to be like the latest one that has.
        long expected = 0;
        double done = _inFlight.Where(job => !job.Point.IsFinished).Sum(job => job.Fraction);
        int forecast = 0;
        foreach (PointSchedule point in _points)
        {
            forecast = point.HasForecast ? point.Expected : forecast;
            expected += Math.Max(point.Done, Math.Clamp(forecast, point.Expected, point.IsFinished ? point.Expected : point.Limit));
            done += point.Done;
        }

        // The pace is measured from the first sign of work, since starting up says nothing about it.
        TimeSpan? left = null;
        if (_firstProgress is { } first && done > first.Done)
        {
            double seconds = Stopwatch.GetElapsedTime(first.Timestamp).TotalSeconds * Math.Max(0, expected - done) / (done - first.Done);
            left = TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue));
        }
        else
        {
            _firstProgress = (Stopwatch.GetTimestamp(), done);
        }

        return new RunProgress(done, expected, _points.Count(point => point.IsFinished), _points.Length, left);
    }

    private sealed class Job(PointSchedule point, int replication) : IProgress<double>
    {
        private double _fraction;

        public PointSchedule Point => point;

        public int Replication => replication;

        public CancellationTokenSource Cancellation { get; } = new();

        public Task<ReplicationOutcome> Task { get; set; } = null!;

        public double Fraction => Volatile.Read(ref _fraction);

        public void Report(double value) => Volatile.Write(ref _fraction, value is >= 0 ? Math.Min(value, 1) : 0);
    }
}
