using System.Globalization;
using Akka.Actor;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Runs;
using NetSim.Results;
using NetSim.Results.Output;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace NetSim.Actors.Cluster.Working;

/// <summary>Serves one run after another: whenever a membership ends, for whatever reason, it waits for the coordinator anew.</summary>
/// <param name="tell">Takes the lines of its log, from any thread.</param>
internal sealed class WorkerHost(WorkerSettings settings, Action<string> tell) : ILogEventSink
{
    /// <summary>Lets a coordinator that is ending close its port, so that the worker does not join it again.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>Whether Akka's own log is told too.</summary>
    public bool IsVerbose { get; init; }

    public string Build { get; init; } = NetSimVersion.Build;

    /// <summary>Returns when it is cancelled.</summary>
    /// <exception cref="IOException">The worker's address is not free.</exception>
    public async Task ServeAsync(CancellationToken cancellation)
    {
        using Logger log = new LoggerConfiguration().WriteTo.Sink(this).CreateLogger();
        var coordinator = new HostPort(settings.CoordinatorHost, settings.CoordinatorPort);
        for (var node = new ClusterNode(settings.Node, coordinator, log); node is not null; node = await RejoinAsync(coordinator, log, cancellation).ConfigureAwait(false))
        {
            await using (node.ConfigureAwait(false))
            {
                var identity = new WorkerIdentity(settings.Name, Build, settings.Threads, node.AddressOf(coordinator));
                node.System.ActorOf(Props.Create<WorkerActor>(identity, node, log).WithDispatcher(ClusterNode.MessageDispatcher), WorkerActor.Name);
                log.Information(
                    "Worker {Name:l} at {Host:l}:{Port} waits for a run at {Coordinator:l}, {Security:l}.",
                    settings.Name, settings.Node.Host, node.Cluster.SelfAddress.Port, coordinator.ToString(), settings.Node.Tls is null ? "without TLS" : "with mutual TLS");
                await node.Ended.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public void Emit(LogEvent logEvent)
    {
        if (IsVerbose || !logEvent.Properties.ContainsKey(AkkaLog.Source))
        {
            string text = $"{(logEvent.Level >= LogEventLevel.Warning ? "warning: " : "")}{logEvent.RenderMessage(CultureInfo.InvariantCulture)}\n{logEvent.Exception}";
            foreach (string line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            {
                tell(string.Create(CultureInfo.InvariantCulture, $"{logEvent.Timestamp:HH:mm:ss} {PlainText.Printable(line)}"));
            }
        }
    }

    /// <summary>Null once cancelled. An address that was free at first is waited for, as its network may be down for a while.</summary>
    private async Task<ClusterNode?> RejoinAsync(HostPort coordinator, ILogger log, CancellationToken cancellation)
    {
        for (bool told = false; ; told = true)
        {
            await Task.Delay(Pause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                return cancellation.IsCancellationRequested ? null : new ClusterNode(settings.Node, coordinator, log);
            }
            catch (IOException error)
            {
                if (!told)
                {
                    log.Warning("{Problem:l} Trying again until it works.", error.Message);
                }
            }
        }
    }
}
