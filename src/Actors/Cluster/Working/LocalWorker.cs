using System.Runtime.InteropServices;
using MemoryPack;
using NetSim.Actors.Cluster.Configuration;

namespace NetSim.Actors.Cluster.Working;

/// <summary>The life of a process that a coordinator has started as its worker.</summary>
internal static class LocalWorker
{
    /// <summary>The environment variable that marks such a process.</summary>
    public const string Variable = "NETSIM_LOCAL_WORKER";

    public static bool IsThisProcess => Environment.GetEnvironmentVariable(Variable) is not null;

    /// <summary>Serves the coordinator, and ends the process as soon as that is gone, whatever is being computed.</summary>
    public static async Task ServeAsync()
    {
        // Ctrl-C reaches the whole process group, and it is the coordinator's to act on.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Environment.Exit(0));
        if (await Console.In.ReadLineAsync().ConfigureAwait(false) is not { } line)
        {
            return;
        }

        new Thread(() =>
        {
            Console.In.ReadToEnd();
            Environment.Exit(0);
        })
        { IsBackground = true, Name = "coordinator's pipe" }.Start();
        WorkerSettings settings = MemoryPackSerializer.Deserialize<WorkerSettings>(Convert.FromBase64String(line))!;
        await new WorkerHost(settings, Console.Error.WriteLine) { IsVerbose = true }.ServeAsync(CancellationToken.None).ConfigureAwait(false);
    }
}
