using NetSim.Results.Output;
using NetSim.Results.Report;
using NetSim.Scenarios;

namespace NetSim.Results.Store;

/// <summary>The folder of a run: choosing it, and writing the files that follow from its store.</summary>
internal static class RunFolder
{
    public const string ResultsFile = "results.csv";
    public const string PartialResultsFile = "results.partial.csv";
    public const string JsonFile = "run.json";
    public const string LogFile = "run.log";
    public const string ReportFile = "report.html";
    public const string PlotsFolder = "plots";

    private const string TimelineFile = "timeline.csv";
    private const string DistanceFile = "distance.csv";
    private const string PacketsFile = "packets.csv";
    private const int LongestName = 60;

    private static readonly string[] Outputs = [ResultsFile, PartialResultsFile, JsonFile, ReportFile, TimelineFile, DistanceFile, PacketsFile, PlotsFolder];

    /// <exception cref="RunFolderException">The folder holds a run, or files that a run would overwrite.</exception>
    public static RunStore Create(string folder, RunDescription description, ScenarioSource source)
    {
        Make(folder);
        var store = new FileInfo(Path.Combine(folder, RunStore.FileName));
        string? found = Outputs.FirstOrDefault(name => Path.Exists(Path.Combine(folder, name)));
        if (found is not null && store is not { Exists: true, Length: > 0 })
        {
            throw new RunFolderException($"{folder} already holds {found}, which the run would overwrite. Choose another folder, or move it away.");
        }

        return RunStore.TryCreate(folder, description, source) ?? throw new RunFolderException(
            $"{folder} already holds a run. Choose another folder, delete this one, or finish its run with 'netsim resume {PlainText.Argument(folder)}'.");
    }

    /// <summary>Starts the run in a new folder below <paramref name="parent"/>, named after the scenario and numbered.</summary>
    public static RunStore CreateBelow(string parent, RunDescription description, ScenarioSource source)
    {
        string name = PlainText.FileName(Path.GetFileNameWithoutExtension(source.Name), LongestName);
        return Create(FreeNames(parent, name).First(Claim), description, source);
    }

    public static IEnumerable<string> FreeNames(string parent, string name) =>
        Enumerable.Range(1, int.MaxValue).Select(number => Path.Combine(parent, $"{name}-{number}")).Where(folder => !Path.Exists(folder));

    /// <summary>Writes every file that follows from the store. An unfinished run gets no results.csv, which a script might take for final.</summary>
    public static void WriteOutputs(RunStore store, RunResults results)
    {
        string folder = store.Folder!;
        Replace(Path.Combine(folder, results.IsComplete ? ResultsFile : PartialResultsFile), stream => CsvFiles.WriteResults(results, stream));
        if (results.IsComplete)
        {
            File.Delete(Path.Combine(folder, PartialResultsFile));
        }

        Replace(Path.Combine(folder, JsonFile), stream => RunJson.Write(results, stream));
        Replace(Path.Combine(folder, TimelineFile), stream => CsvFiles.WriteTimeline(results, stream));
        if (results.Points.Any(point => point.Distances.Count > 0))
        {
            Replace(Path.Combine(folder, DistanceFile), stream => CsvFiles.WriteDistances(results, stream));
        }

        if (results.Points.Any(point => point.Layout is { KeepPackets: true }))
        {
            Replace(Path.Combine(folder, PacketsFile), stream => CsvFiles.WritePackets(results, store, stream));
        }

        HtmlReport.Write([results], folder);
    }

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        string draft = path + ".tmp";
        try
        {
            using (FileStream stream = File.Create(draft))
            {
                write(stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static void Make(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(folder) ? "A file has that name." : error.Message;
            throw new RunFolderException($"The folder '{folder}' cannot be made. {cause.TrimEnd('.')}. Choose another.", error);
        }
    }

    /// <summary>Of two processes that picked a folder at the same moment, only one can create its store.</summary>
    private static bool Claim(string folder)
    {
        Make(folder);
        string path = Path.Combine(folder, RunStore.FileName);
        try
        {
            File.Open(path, FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
    }
}
