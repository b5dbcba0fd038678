using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace NetSim.EndToEnd.Tests.Cluster;

/// <summary>Clusters take all the cores, and Akka drops a worker that is starved for seconds, so their tests run alone.</summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class Alone
{
    public const string Name = "clusters";
}

/// <summary>A folder with a cluster's files, and the processes started from them, all on loopback.</summary>
internal sealed partial class TestCluster : IDisposable
{
    /// <summary>Twelve points of a few seconds in all. Each shows in run.log as it ends, which tells how far a run is.</summary>
    public static readonly string Sweep = """
        version: 1
        nodes:
          meters: { role: sensor, count: 36, to: station, traffic: { model: bernoulli, probability: 0.1 } }
          station: { role: base-station, receiver: { activity: music, active_count: known } }
        phy:
          payload: 188 bit
          crc: crc16
          code: { type: convolutional, generators: [31, 33] }
          modulation: dqpsk
          spreading: { type: random-phase, length: 12, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }
        channel:
          esn0: 10 dB
          fading: { type: rayleigh, taps: 2 }
        sweep: { channel.esn0: { from: 4 dB, to: 15 dB, step: 1 dB } }
        run: { duration: 150 slots, replications: 3 }
        """;

    private static readonly Lazy<Task<byte[]>> SweepInOneProcess = new(async () =>
    {
        using var alone = new TestCluster();
        (await ChildProcess.RunNetSimAsync(alone.Folder.Root, "run", "sweep.yaml", "--out", "out")).Expect(0);
        return alone.Results("out");
    });

    private readonly List<ChildProcess> _processes = [];

    public TestCluster() => Folder.Write("sweep.yaml", Sweep);

    public ScratchFolder Folder { get; } = new();

    public int Port { get; } = FreePort();

    /// <summary>Below the range from which the system hands out ports, so that no connection takes it meanwhile.</summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(20_000, 30_000);
            try
            {
                using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    public ChildProcess Start(params string[] arguments) => StartCommand([.. ChildProcess.NetSimCommand, .. arguments]);

    public ChildProcess StartCommand(params string[] command)
    {
        _processes.Add(new ChildProcess(Folder.Root, command));
        return _processes[^1];
    }

    public ChildProcess StartWorker(string name, int threads = 1) => Start("worker", "--config", WorkerFile(name, threads));

    /// <summary>Writes a worker's file and returns its path. Each has a port that it must take again whenever it rejoins.</summary>
    public string WorkerFile(string name, int threads = 1) =>
        Folder.Write($"{name}.yaml", $"{{ coordinator: '127.0.0.1:{Port}', address: '127.0.0.1:{FreePort()}', name: {name}, threads: {threads} }}");

    /// <summary>Writes the coordinator's file and returns its path.</summary>
    public string Coordinator(int workers, int waitSeconds = 180) =>
        Folder.Write("coordinator.yaml", $"{{ coordinator: '127.0.0.1:{Port}', workers: {workers}, wait: {waitSeconds} s }}");

    public byte[] Results(string run) => File.ReadAllBytes(Folder[$"{run}/results.csv"]);

    public async Task AssertSweepIsAsInOneProcess(string run = "out") => Assert.Equal(await SweepInOneProcess.Value, Results(run));

    public string Log(string run = "out")
    {
        if (!File.Exists(Folder[$"{run}/run.log"]))
        {
            return "";
        }

        using var reader = new StreamReader(new FileStream(Folder[$"{run}/run.log"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    public int PointsDone(string run = "out") => PointDone().Count(Log(run));

    public int[] LocalWorkerIds(string run = "out") => [.. LocalWorkerId().Matches(Log(run)).Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];

    /// <summary>The workers of the run's last session in run.json, by name.</summary>
    public Dictionary<string, JsonNode> Workers(string run = "out") =>
        JsonNode.Parse(Folder.Read($"{run}/run.json"))!["sessions"]!.AsArray()[^1]!["workers"]!.AsArray().ToDictionary(worker => (string)worker!["name"]!, worker => worker!);

    /// <summary>One of run.json's counters, by worker.</summary>
    public Dictionary<string, long> Counts(string counter, string run = "out") => Workers(run).ToDictionary(worker => worker.Key, worker => (long)worker.Value["counters"]![counter]!);

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        Folder.Dispose();
    }

    [GeneratedRegex(@"Point \d+ stopped after")]
    private static partial Regex PointDone();

    [GeneratedRegex(@"is process (\d+)")]
    private static partial Regex LocalWorkerId();
}
