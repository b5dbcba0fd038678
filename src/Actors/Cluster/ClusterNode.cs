using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Cluster.Security;
using NetSim.Actors.Runs;
using Serilog;

namespace NetSim.Actors.Cluster;

/// <summary>
/// One membership in the cluster of one run, which forms around its coordinator. Akka never takes back a node that it
/// has removed, so a process that wants to go on starts a new one.
/// </summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    public const string CoordinatorRole = "coordinator", WorkerRole = "worker";
    public const string MessageDispatcher = "netsim-messages";

    private const string SystemName = "netsim";

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly X509Certificate2? _certificate;

    /// <param name="coordinator">The address to join; null for the coordinator itself.</param>
    /// <exception cref="IOException">It cannot listen at its address.</exception>
    public ClusterNode(NodeSettings settings, HostPort? coordinator, ILogger log)
    {
        EnsureFree(settings);
        ActorSystemSetup setup = BootstrapSetup.Create().WithConfig(ConfigOf(settings, coordinator)).And(Serializers.Setup);
        if (settings.Tls is { } tls)
        {
            _certificate = tls.LoadCertificate();
            setup = setup.And(new DotNettySslSetup(_certificate, suppressValidation: false, requireMutualAuthentication: true, MembersOnly(tls, log)));
        }

        System = ActorSystem.Create(SystemName, setup);
        AkkaLog.Forward(System, log);
        Cluster = Akka.Cluster.Cluster.Get(System);
        Cluster.RegisterOnMemberRemoved(End);

        // Akka leaves the cluster when an outgoing TLS handshake fails, even because the peer died during it. That shutdown
        // runs only once, so it is spent here, on its last phase, which is configured to do nothing.
        CoordinatedShutdown.Get(System).Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
        if (coordinator is { } seed)
        {
            Cluster.JoinSeedNodes([AddressOf(seed)]);
        }
        else
        {
            Cluster.Join(Cluster.SelfAddress);
        }
    }

    public ActorSystem System { get; }

    public Akka.Cluster.Cluster Cluster { get; }

    /// <summary>Completes when the cluster has removed this node, or after <see cref="End"/>.</summary>
    public Task Ended => _ended.Task;

    public Address AddressOf(HostPort node) => Cluster.SelfAddress.WithHost(node.Host).WithPort(node.Port);

    public void End() => _ended.TrySetResult();

    public async ValueTask DisposeAsync()
    {
        await System.Terminate().ConfigureAwait(false);
        _certificate?.Dispose();
    }

    /// <summary>Akka would report this only as a timeout or deep inside an exception of its own.</summary>
    private static void EnsureFree(NodeSettings settings)
    {
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(IPAddress.Parse(settings.Bind), settings.Port));
        }
        catch (SocketException error)
        {
            string remedy = error.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? "Another program uses that port, perhaps another run or worker. Wait for it to end, or choose another port."
                : "Check that the file is meant for this host. Behind address translation, set 'bind' to an address that the host has.";
            throw new IOException($"Cannot listen on {new HostPort(settings.Bind, settings.Port)}: {error.Message}. {remedy}", error);
        }
    }

    private static CertificateValidationCallback MembersOnly(TlsIdentity tls, ILogger log)
    {
        const int MostWarnings = 100;
        ConcurrentDictionary<string, bool> warned = [];
        return (certificate, _, peer, _, _) =>
        {
            string? objection = certificate is null ? "is missing" : tls.Objection(certificate);
            if (objection is not null && warned.Count < MostWarnings && warned.TryAdd(certificate?.Thumbprint ?? "", true))
            {
                log.Warning("The connection with {Peer:l} is refused: its certificate {Objection:l}.", peer[(peer.IndexOf('@', StringComparison.Ordinal) + 1)..], objection);
            }

            return objection is null;
        };
    }

    // A silent node is suspected after about 4 s and removed 3 s later. The side with the coordinator survives any split.
    // Heartbeats have threads of their own, so that neither the model nor a library user's tasks can hold them up.
    private static Config ConfigOf(NodeSettings settings, HostPort? coordinator) => ConfigurationFactory.ParseString($$"""
        akka {
          actor.provider = cluster
          actor.serialization-settings.allow-unregistered-types = off
          log-serializer-override-on-start = off
          scheduler.tick-duration = 33ms
          coordinated-shutdown {
            run-by-actor-system-terminate = off
            terminate-actor-system = off
          }
          remote {
            use-dispatcher = {{MessageDispatcher}}
            startup-timeout = 60s
            retry-gate-closed-for = 500ms
            flush-wait-on-shutdown = 500ms
            dot-netty.tcp {
              hostname = "{{settings.Bind}}"
              public-hostname = "{{settings.Host}}"
              port = {{settings.Port}}
              enable-ssl = {{(settings.Tls is null ? "off" : "on")}}
              tcp-reuse-addr = off
              connection-timeout = 10s
              send-buffer-size = 1m
              receive-buffer-size = 1m
            }
          }
          cluster {
            roles = [{{(coordinator is null ? CoordinatorRole : WorkerRole)}}]
            use-dispatcher = netsim-membership
            run-coordinated-shutdown-when-down = off
            allow-weakly-up-members = off
            seed-node-timeout = 700ms
            retry-unsuccessful-join-after = 3s
            periodic-tasks-initial-delay = 100ms
            gossip-interval = 300ms
            leader-actions-interval = 100ms
            unreachable-nodes-reaper-interval = 250ms
            failure-detector {
              heartbeat-interval = 500ms
              acceptable-heartbeat-pause = 3s
              expected-response-after = 3s
            }
            split-brain-resolver {
              active-strategy = keep-majority
              keep-majority.role = {{CoordinatorRole}}
              stable-after = 3s
              down-all-when-unstable = off
            }
          }
        }
        """)
        .WithFallback(EngineDispatcher.Dedicated(MessageDispatcher, threads: 1))
        .WithFallback(EngineDispatcher.Dedicated("netsim-membership", threads: 1))
        .WithFallback(AkkaLog.Config);
}
