using Akka.Actor;

namespace NetSim.Actors.Runs;

/// <summary>An actor without a parent of NetSim's own. A restart would lose state, so a failure in it or below it is reported instead.</summary>
internal abstract class TopActor(Action<Exception> fail) : UntypedActor
{
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        -1,
        -1,
        cause =>
        {
            fail(cause is ActorInitializationException { InnerException: { } inner } ? inner : cause);
            return Directive.Stop;
        },
        loggingEnabled: false);

    protected override void PreRestart(Exception reason, object message)
    {
        fail(reason);
        base.PreRestart(reason, message);
    }

    protected override void PostRestart(Exception reason) => Context.Stop(Self);
}
