using NetSim.Actors.Runs;
using NetSim.Results.Output;
using Spectre.Console;

namespace NetSim.Cli;

/// <summary>Shows how far a run is: as a bar on a terminal, elsewhere as lines that grow rarer the longer it takes.</summary>
internal sealed class ProgressDisplay(Terminal terminal, TimeProvider? clock = null)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2), LongestPause = TimeSpan.FromMinutes(5);

    private readonly TimeProvider _clock = clock ?? TimeProvider.System;
    private IAnsiConsole? _console;
    private ProgressTask? _bar;
    private long _start;
    private TimeSpan _nextLine = ShortestPause;

    public async Task<T> WhileAsync<T>(Func<Task<T>> work)
    {
        _start = _clock.GetTimestamp();
        if (!terminal.IsInteractive)
        {
            return await work().ConfigureAwait(false);
        }

        // Spectre would judge by standard output, which may well be a file.
        _console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes, Ansi = AnsiSupport.Yes });
        return await _console.Progress().AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .StartAsync(context =>
            {
                _bar = context.AddTask("starting", maxValue: 1);
                return work();
            })
            .ConfigureAwait(false);
    }

    public void Show(RunProgress progress)
    {
        TimeSpan elapsed = _clock.GetElapsedTime(_start);
        if (_bar is not null)
        {
            (_bar.Value, _bar.Description) = (Math.Min(progress.Fraction, 0.999), Describe(progress, elapsed));
        }
        else if (elapsed >= _nextLine)
        {
            _nextLine = elapsed + TimeSpan.FromTicks(Math.Clamp(elapsed.Ticks / 5, ShortestPause.Ticks, LongestPause.Ticks));
            terminal.Tell(Describe(progress, elapsed));
        }
    }

    public void Warn(string message)
    {
        if (_console is null)
        {
            terminal.Warn(message);
        }
        else
        {
            _console.WriteLine($"warning: {message}");
        }
    }

    private static string Describe(RunProgress progress, TimeSpan elapsed)
    {
        string where = progress.Points > 1 ? $"{progress.PointsDone}/{progress.Points} points" : $"{(long)progress.Done}/{progress.Expected} replications";
        string left = progress.PointsDone == progress.Points ? ", writing the results" : progress.Left is { } time ? $", about {Readable.Time(time)} left" : "";
        return $"{(int)(100 * progress.Fraction),3} %  {where}, {Readable.Time(elapsed)}{left}";
    }
}
