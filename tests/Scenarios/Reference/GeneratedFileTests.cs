using NetSim.Scenarios.Reference;

namespace NetSim.Scenarios.Tests.Reference;

public class GeneratedFileTests
{
    [Fact(Explicit = true)]
    public void The_committed_schema_is_current() => AssertCurrent("docs/scenario.schema.json", ScenarioSchema.Json());

    [Fact(Explicit = true)]
    public void The_committed_key_reference_is_current() => AssertCurrent("docs/scenario-reference.md", KeyReference.Markdown());

    private static void AssertCurrent(string path, string generated)
    {
        string file = Repository.File(path);
        if (Environment.GetEnvironmentVariable("NETSIM_REGENERATE") == "1")
        {
            File.WriteAllText(file, generated);
        }

        Assert.True(File.ReadAllText(file) == generated, $"{path} is out of date. docs/scenarios.md says how to regenerate it.");
    }
}
