using Akka.Actor;

namespace NetSim.Actors.Runs;

/// <summary>An actor of the engine that has children. A restart would lose a child's state, so failures go up and end the run.</summary>
internal abstract class EngineActor : UntypedActor
{
    public static SupervisorStrategy Escalation { get; } = new OneForOneStrategy(-1, -1, _ => Directive.Escalate, loggingEnabled: false);

    protected override SupervisorStrategy SupervisorStrategy() => Escalation;
}

/// <summary>Raised where dropping a message, as Akka would, could leave a run waiting for ever.</summary>
internal sealed class UnexpectedMessageException(object message) : InvalidOperationException($"An actor of the engine got a {message.GetType().Name}, which it does not handle.");
