using System.Runtime.InteropServices;

namespace NetSim.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. A later one ends the process at once, which the store survives.</summary>
internal sealed class Interruption : IDisposable
{
    // `dotnet run` and `timeout` pass on a signal that the process has also received itself.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    public Interruption() => _registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
        {
            _ = _source.CancelAsync();
        }
    }
}
