using System.Runtime.InteropServices;

namespace NetSim.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. A later one ends the process at once, which the store survives.</summary>
internal sealed class Interruption : IDisposable
{
    // `dotnet run` and `timeout` pass on a signal that the process has also received itself.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() => registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref firstSignal, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
        {
            _ = source.CancelAsync();
        }
    }
}
