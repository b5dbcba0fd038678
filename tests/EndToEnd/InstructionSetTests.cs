namespace NetSim.EndToEnd.Tests;

/// <summary>Workers with different processors must agree to the bit, or a split run would depend on who computed what.</summary>
public sealed class InstructionSetTests
{
    public static TheoryData<string> Features => Cluster.SameBytesTests.Features;

    [Theory(Explicit = true)]
    [MemberData(nameof(Features))]
    public async Task Results_are_the_same_without_wide_vectors_and_without_any(string feature)
    {
        using var folder = new ScratchFolder();
        string widest = await RunAsync("DOTNET_EnableHWIntrinsic", "1");
        Assert.Equal(widest, await RunAsync("DOTNET_EnableAVX512", "0"));
        Assert.Equal(widest, await RunAsync("DOTNET_EnableHWIntrinsic", "0"));

        async Task<string> RunAsync(string variable, string value)
        {
            string scenario = Repository.File($"tests/EndToEnd/Cluster/Features/{feature}.yaml"), run = $"{variable}-{value}";
            (await ChildProcess.RunAsync(folder.Root, [.. ChildProcess.NetSimCommand, "run", scenario, "--out", run], new Dictionary<string, string> { [variable] = value })).Expect(0);
            return folder.Read($"{run}/results.csv");
        }
    }
}
