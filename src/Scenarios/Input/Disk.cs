namespace NetSim.Scenarios.Input;

/// <summary>Reads a user's file whole, up to a limit.</summary>
internal static class Disk
{
    private const int Block = 1 << 16;

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] Read(string path, long limit, string limitText)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            long length = file.CanSeek ? file.Length : 0;
            using var content = new MemoryStream(length <= limit ? (int)length : throw TooLarge());
            byte[] block = new byte[Block];
            for (int count; (count = file.Read(block)) > 0;)
            {
                content.Write(block, 0, content.Length + count <= limit ? count : throw TooLarge());
            }

            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            string full = Path.GetFullPath(path);
            throw new InputException($"There is no file {full}.", Neighbour(full) is { } name ? $"Did you mean '{name}'?" : "Check the path; in a scenario it is relative to the scenario file.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw Directory.Exists(path)
                ? new InputException($"{path} is a folder.", "Name a file in it.")
                : new InputException($"The file cannot be read: {failure.Message}", "Check its path and permissions.");
        }

        InputException TooLarge() => new($"{Path.GetFileName(path)} is too large: the limit is {limitText}.", "Check that it is the right file, or cut it down.");
    }

    private static string? Neighbour(string path)
    {
        const int MaxCandidates = 1000;
        string? folder = Path.GetDirectoryName(path);
        return Directory.Exists(folder)
            ? Words.Nearest(Path.GetFileName(path), Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(MaxCandidates).Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal))
            : null;
    }
}
