using System.Collections.Immutable;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Loading;

/// <summary>Opens the files that a scenario refers to, each once, and remembers them for its source.</summary>
internal sealed class FileSet(ScenarioSource source)
{
    private readonly Dictionary<string, InputFile> _opened = [];
    private long _bytes;

    /// <summary>The source with exactly the files that were opened, and no folder.</summary>
    public ScenarioSource SelfContained() =>
        source with { Folder = null, Files = _opened.ToImmutableSortedDictionary(file => file.Key, file => file.Value.Content, StringComparer.Ordinal) };

    public InputFile Open(string path)
    {
        path = path.Replace('\\', '/');
        if (!_opened.TryGetValue(path, out InputFile? file))
        {
            byte[] content = source.Files.GetValueOrDefault(path) ?? (source.Folder is null
                ? throw new InputException($"The file {Words.Quote(path)} does not come with this scenario.", "Save the scenario as a file; paths in it are relative to that file.")
                : Disk.Read(Path.Combine(source.Folder, path), Limits.FileBytes - _bytes, $"{Limits.FileBytes >> 20} MiB for a scenario's files together"));
            _bytes += content.Length;
            file = _opened[path] = new InputFile(path, content);
        }

        return file;
    }
}
