namespace NetSim.Tests;

/// <summary>Finds files of the checkout, and of the reference material that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A file under <c>../shared</c>. The calling test is skipped where that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        string folder = File("../shared");
        Assert.SkipUnless(Directory.Exists(folder), "The reference material in ../shared is absent.");
        return Path.Combine(folder, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "NetSim.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("No NetSim.sln above the test assembly.");
        }

        return folder.FullName;
    }
}
