using System.IO.Compression;
using NetSim.Results;

namespace NetSim.EndToEnd.Tests;

public sealed class PackageTests
{
    private static readonly string[] Libraries = ["Phy", "Scenarios", "Results", "Actors"];

    [Fact(Explicit = true)]
    public async Task Packed_from_a_fresh_copy_the_tool_and_the_libraries_work_once_that_copy_is_gone()
    {
        using var folder = new ScratchFolder();
        CopySources(folder["clone"]);
        await Dotnet(folder["clone"], "pack", "src/Cli", "--output", folder["feed"], "--disable-build-servers", "-p:RunAnalyzers=false");
        foreach (string library in Libraries)
        {
            await Dotnet(folder["clone"], "pack", $"src/{library}", "--output", folder["feed"], "--no-build", "--disable-build-servers");
            using ZipArchive package = ZipFile.OpenRead(folder[$"feed/NetSim.{library}.{NetSimVersion.Release}.nupkg"]);
            Assert.NotNull(package.GetEntry($"lib/net10.0/NetSim.{library}.xml"));
        }

        Directory.Delete(folder["clone"], recursive: true);
        WriteNuGetConfig(folder);

        await Dotnet(folder.Root, "tool", "install", "NetSim.Tool", "--tool-path", folder["tools"], "--configfile", folder["nuget.config"]);
        Finished run = (await ChildProcess.RunAsync(folder.Root, [folder["tools/netsim"], "run", "massive-mtc"])).Expect(0);
        Assert.Matches(@"delivery_ratio +0\.99\d+ .* 30,000", run.Output);
        Assert.True(File.Exists(folder["runs/massive-mtc-1/report.html"]));

        WriteSampleProject(folder);
        Assert.Contains("capon  20 dB", (await Dotnet(folder["mine"], "run", "--disable-build-servers")).Output);
    }

    private static async Task<Finished> Dotnet(string folder, params string[] arguments) =>
        (await ChildProcess.RunAsync(folder, ["dotnet", .. arguments], new Dictionary<string, string> { ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1" })).Expect(0);

    private static void CopySources(string target)
    {
        IEnumerable<string> below = new[] { "src", "examples" }.SelectMany(name => Directory.EnumerateFiles(Repository.File(name), "*", SearchOption.AllDirectories));
        foreach (string path in below.Concat(Directory.EnumerateFiles(Repository.Root)).Select(path => Path.GetRelativePath(Repository.Root, path)))
        {
            if (!path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or ".git"))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(target, path))!);
                File.Copy(Repository.File(path), Path.Combine(target, path));
            }
        }
    }

    /// <summary>Other packages come from the machine's cache, and the ones under test stay out of it.</summary>
    private static void WriteNuGetConfig(ScratchFolder folder)
    {
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        folder.Write("nuget.config", $"""
            <configuration>
              <packageSources><clear /><add key="feed" value="feed" /><add key="cache" value="{cache}" /></packageSources>
            </configuration>
            """);
    }

    private static void WriteSampleProject(ScratchFolder folder)
    {
        foreach (string path in Directory.GetFiles(Repository.File("samples/CustomModels")).Where(path => Path.GetExtension(path) is ".cs" or ".yaml"))
        {
            folder.Write($"mine/{Path.GetFileName(path)}", File.ReadAllText(path));
        }

        folder.Write("mine/Mine.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestorePackagesPath>../packages</RestorePackagesPath>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="NetSim.Actors" Version="{NetSimVersion.Release}" />
                <None Update="capon.yaml" CopyToOutputDirectory="PreserveNewest" />
              </ItemGroup>
            </Project>
            """);
    }
}
