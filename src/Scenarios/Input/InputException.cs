namespace NetSim.Scenarios.Input;

/// <summary>A value or a file that cannot be read. The loader reports it with the key that it belongs to.</summary>
/// <param name="file">The file at fault, if it is not the scenario.</param>
/// <param name="line">Its line, from 1; 0 for the file as a whole.</param>
internal sealed class InputException(string message, string remedy, string? file = null, int line = 0) : Exception(message)
{
    public string Remedy { get; } = remedy;

    public string? File { get; } = file;

    public int Line { get; } = line;

    public Place At(Place key) => File is null ? key : new Place(File, Line, key.Path);
}
