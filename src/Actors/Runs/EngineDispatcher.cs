using Akka.Actor;
using Akka.Configuration;

namespace NetSim.Actors.Runs;

/// <summary>The threads on which the model runs. They are apart from Akka's own, whose heartbeats must not starve.</summary>
internal static class EngineDispatcher
{
    private const string Id = "netsim-engine";

    public static Config Config(int threads) => Dedicated(Id, threads);

    /// <summary>Defines a dispatcher with threads of its own.</summary>
    public static Config Dedicated(string id, int threads) => ConfigurationFactory.ParseString($$"""
        {{id}} {
          type = ForkJoinDispatcher
          executor = fork-join-executor
          throughput = 64
          dedicated-thread-pool { thread-count = {{threads}}, threadtype = background }
        }
        """);

    /// <summary>Props for a local actor on these threads. A plain delegate, as Akka's own overloads compile or reflect on every start.</summary>
    public static Props Props<TActor>(Func<TActor> create)
        where TActor : ActorBase =>
        Akka.Actor.Props.CreateBy(new Producer<TActor>(create)).WithDispatcher(Id);

    private sealed class Producer<TActor>(Func<TActor> create) : IIndirectActorProducer
        where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
