namespace NetSim.Tests;

/// <summary>A folder that is deleted with all it holds when the test ends.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("netsim-test-").FullName;

    public string this[string relativePath] => Path.Combine(Root, relativePath);

    /// <summary>Writes a file and returns its full path.</summary>
    public string Write(string relativePath, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relativePath])!);
        File.WriteAllText(this[relativePath], text);
        return this[relativePath];
    }

    public string Read(string relativePath) => File.ReadAllText(this[relativePath]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
