using System.Diagnostics;
using System.Text;

namespace NetSim.EndToEnd.Tests;

/// <summary>How a process ended, and what it wrote.</summary>
internal sealed record Finished(int ExitCode, string Output, string Error)
{
    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode} in place of {exitCode}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>A real process. Disposing of it kills it, with its children, if it still runs.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>Only keeps a hang from lasting for ever; no test depends on being fast.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Process _process;
    private readonly StringBuilder _output = new(), _error = new();

    /// <param name="command">The program and its arguments.</param>
    public ChildProcess(string folder, IReadOnlyList<string> command, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The command that starts the netsim under test. A shell's background jobs ignore Ctrl-C, which <c>env</c> undoes.</summary>
    public static IReadOnlyList<string> NetSimCommand { get; } =
        [.. OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : Array.Empty<string>(), "dotnet", Path.Combine(AppContext.BaseDirectory, "netsim.dll")];

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Snapshot(_output);

    public string Error => Snapshot(_error);

    public static ChildProcess StartNetSim(string folder, params string[] arguments) => new(folder, [.. NetSimCommand, .. arguments]);

    public static Task<Finished> RunNetSimAsync(string folder, params string[] arguments) => RunAsync(folder, [.. NetSimCommand, .. arguments]);

    public static async Task<Finished> RunAsync(string folder, IReadOnlyList<string> command, IReadOnlyDictionary<string, string>? environment = null)
    {
        using var child = new ChildProcess(folder, command, environment);
        return await child.WaitAsync();
    }

    /// <summary>The first of these programs that is on the path, or null.</summary>
    public static string? Find(params string[] programs) => programs
        .SelectMany(program => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)))
        .FirstOrDefault(File.Exists);

    /// <param name="signal">INT, KILL, STOP, CONT or TERM.</param>
    public async Task SignalAsync(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such signals.");
        Assert.False(HasExited, $"The process ended before it could be sent {signal}.\n{Error}");
        (await RunAsync(".", ["sh", "-c", $"kill -{signal} {Id}"])).Expect(0);
    }

    /// <summary>Waits for something that the process should bring about before it ends.</summary>
    public async Task UntilAsync(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            Assert.True((!HasExited && Stopwatch.GetElapsedTime(start) < Patience) || condition(), $"What the test waited for did not happen.\n{Output}\n{Error}");
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }
    }

    public async Task<Finished> WaitAsync()
    {
        await _process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(Patience, TestContext.Current.CancellationToken);
        return new Finished(_process.ExitCode, Output, Error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
