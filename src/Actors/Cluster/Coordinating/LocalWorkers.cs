using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using MemoryPack;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Working;
using NetSim.Actors.Runs;
using Serilog;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>
/// Copies of this program that work for one run. Each reads its settings from standard input and ends when that closes,
/// which the operating system sees to however this process ends.
/// </summary>
internal sealed class LocalWorkers(ILogger log) : IAsyncDisposable
{
    private readonly List<Process> _processes = [];
    private volatile bool _endExpected;

    public int Ended => _processes.Count(process => process.HasExited);

    public void Start(int count, IReadOnlyList<string> arguments)
    {
        for (int index = 0; index < count; index++)
        {
            string name = NameOf(index);
            var process = new Process { StartInfo = Command(arguments), EnableRaisingEvents = true };
            process.OutputDataReceived += Relay;
            process.ErrorDataReceived += Relay;
            process.Exited += (_, _) =>
            {
                if (!_endExpected)
                {
                    log.Warning("The process of worker {Name:l} has ended with code {Code}.", name, process.ExitCode);
                }
            };
            try
            {
                process.Start();
            }
            catch (Win32Exception error)
            {
                process.Dispose();
                throw new RunStoppedException($"A local worker cannot be started: {error.Message}", error);
            }

            _processes.Add(process);
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            log.Information("Worker {Name:l} is process {Id}", name, process.Id);

            void Relay(object sender, DataReceivedEventArgs line)
            {
                if (line.Data is not null)
                {
                    log.Information("{Name:l}: {Line:l}", name, line.Data);
                }
            }
        }
    }

    /// <summary>Tells them where the coordinator is. They listen on its interface, under its certificate.</summary>
    public void Introduce(NodeSettings coordinator, int threads)
    {
        foreach ((int index, Process process) in _processes.Index())
        {
            var settings = new WorkerSettings(coordinator with { Port = 0 }, NameOf(index), threads, coordinator.Host, coordinator.Port);
            try
            {
                process.StandardInput.WriteLine(Convert.ToBase64String(MemoryPackSerializer.Serialize(settings)));
            }
            catch (IOException error)
            {
                log.Information("Worker {Name:l} does not listen: {Cause:l}", settings.Name, error.Message);
            }
        }
    }

    public void ExpectEnd() => _endExpected = true;

    public async ValueTask DisposeAsync()
    {
        // They hold nothing worth saving, and one that is stalled would not see its input close.
        _processes.ForEach(process => process.Kill(entireProcessTree: false));
        foreach (Process process in _processes)
        {
            await process.WaitForExitAsync().ConfigureAwait(false);
            process.Dispose();
        }
    }

    private static string NameOf(int index) => $"local-{index + 1}";

    private static ProcessStartInfo Command(IReadOnlyList<string> arguments)
    {
        string program = Environment.ProcessPath!;
        bool isHosted = Path.GetFileNameWithoutExtension(program) == "dotnet";
        return new ProcessStartInfo(program, isHosted ? [Assembly.GetEntryAssembly()!.Location, .. arguments] : arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [LocalWorker.Variable] = "1" },
        };
    }
}
