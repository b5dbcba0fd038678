using System.Globalization;
using System.Text.RegularExpressions;

namespace NetSim.EndToEnd.Tests;

public sealed class SampleTests
{
    [Fact(Explicit = true)]
    public async Task A_program_with_its_own_models_gives_the_same_results_alone_and_on_its_own_workers()
    {
        using var folder = new ScratchFolder();
        string[] sample = ["dotnet", Path.Combine(AppContext.BaseDirectory, "CustomModels.dll")];
        Finished alone = (await ChildProcess.RunAsync(folder.Root, sample)).Expect(0);
        Finished onWorkers = (await ChildProcess.RunAsync(folder.Root, [.. sample, "2"])).Expect(0);

        TestContext.Current.TestOutputHelper!.WriteLine(alone.Output);
        Assert.InRange(double.Parse(Regex.Match(alone.Output, @"capon +20 dB: ([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture), 0, 0.1);
        Assert.Equal(alone.Output, onWorkers.Output);
    }
}
