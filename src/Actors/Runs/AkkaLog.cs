using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using Serilog.Events;

namespace NetSim.Actors.Runs;

/// <summary>Writes an actor system's own log to a run's. Akka.Logger.Serilog knows only one logger for the whole process.</summary>
internal static class AkkaLog
{
    /// <summary>The property that marks an event as Akka's.</summary>
    public const string Source = "LogSource";

    /// <summary>Keeps Akka off the console, and from ending the process's actor systems by itself.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString("""
        akka {
          loggers = []
          loglevel = INFO
          stdout-loglevel = OFF
          log-dead-letters = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """);

    public static void Forward(ActorSystem system, Serilog.ILogger log)
    {
        IActorRef writer = system.ActorOf(Props.Create<Writer>(log), "log");
        Array.ForEach([typeof(Info), typeof(Warning), typeof(Error)], level => system.EventStream.Subscribe(writer, level));
    }

    private sealed class Writer(Serilog.ILogger log) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            var entry = (Akka.Event.LogEvent)message;

            // It announces an exit code, although it never ends this process.
            if (entry.LogClass == typeof(CoordinatedShutdown))
            {
                return;
            }

            LogEventLevel level = entry switch
            {
                Error => LogEventLevel.Error,
                Warning => LogEventLevel.Warning,
                _ => LogEventLevel.Information,
            };

            // Mostly a peer that is not there, for which the stack says nothing.
            log.ForContext(Source, entry.LogSource).Write(level, "Akka: {Text:l} {Cause:l}", entry.Message?.ToString()?.Split("\n   at ")[0], entry.Cause?.GetBaseException().Message ?? "");
        }
    }
}
