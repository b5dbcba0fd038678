using NetSim.Actors.Medium;
using NetSim.Actors.Runs;
using NetSim.Phy.Air;

namespace NetSim.Actors.Detection;

/// <summary>Cuts one listener's samples into jobs for the pool, and puts the answers back in the order of time.</summary>
internal sealed class DetectionBatches
{
    /// <summary>Enough work to dwarf a message's cost, and little enough to spread a window over the threads.</summary>
    private const long BatchBytes = 1 << 18;

    private readonly Queue<WindowSamples> _windows = [];
    private readonly Dictionary<long, (WindowSamples Window, List<int> Indices)> _asked = [];
    private long _nextTicket;

    public static long Bytes(Reception reception) => reception.Observation?.Bytes ?? 0;

    /// <summary>The requests that the window's observations need; none if all its receivers work at packet level.</summary>
    public List<Detect> Add(Replication replication, Window window, Reception[] receptions)
    {
        var samples = new WindowSamples(window, receptions);
        _windows.Enqueue(samples);
        List<Detect> requests = [];
        for (int next = 0; next < receptions.Length;)
        {
            List<int> indices = [];
            List<DetectionJob> jobs = [];
            for (long bytes = 0; bytes < BatchBytes && next < receptions.Length; next++)
            {
                if (receptions[next].Observation is { } observation)
                {
                    bytes += Bytes(receptions[next]);
                    indices.Add(next);
                    jobs.Add(new DetectionJob(receptions[next].Listen, observation));
                }
            }

            if (jobs.Count > 0)
            {
                samples.Unanswered++;
                _asked.Add(_nextTicket, (samples, indices));
                requests.Add(new Detect(replication, _nextTicket++, [.. jobs]));
            }
        }

        return requests;
    }

    public void Answer(Detected detected)
    {
        (WindowSamples window, List<int> indices) = _asked[detected.Ticket];
        _asked.Remove(detected.Ticket);
        window.Unanswered--;
        foreach ((int index, DecodedWord[] words) in indices.Zip(detected.Words))
        {
            window.Receptions[index] = window.Receptions[index] with { Observation = null, Words = words };
        }
    }

    /// <summary>Takes the oldest window if all its words are in.</summary>
    public WindowSamples? TakeDecoded() => _windows.TryPeek(out WindowSamples? oldest) && oldest.Unanswered == 0 ? _windows.Dequeue() : null;

    public sealed record WindowSamples(Window Window, Reception[] Receptions)
    {
        public int Unanswered { get; set; }
    }
}
