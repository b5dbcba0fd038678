using System.Xml.Linq;

namespace NetSim.EndToEnd.Tests;

public sealed class ProjectReferenceTests
{
    private static readonly string[] LayersFromTheBottom = ["Phy", "Scenarios", "Results", "Actors", "Cli"];

    [Fact]
    public void Each_layer_refers_only_to_the_one_below()
    {
        Assert.Equal(LayersFromTheBottom.Order(), Directory.GetDirectories(Repository.File("src")).Select(Path.GetFileName).Order());
        for (int level = 0; level < LayersFromTheBottom.Length; level++)
        {
            string[] below = level == 0 ? [] : [LayersFromTheBottom[level - 1]];
            Assert.Equal(below, Included(LayersFromTheBottom[level], "ProjectReference").Select(Path.GetFileNameWithoutExtension));
        }
    }

    [Theory]
    [InlineData("Phy")]
    [InlineData("Scenarios")]
    [InlineData("Results")]
    public void Layers_below_the_actors_use_neither_actors_nor_logging(string layer) =>
        Assert.DoesNotContain(Included(layer, "PackageReference"), package => package.Split('.')[0] is "Akka" or "Serilog");

    private static IEnumerable<string> Included(string layer, string element) =>
        XDocument.Load(Repository.File($"src/{layer}/{layer}.csproj")).Descendants(element).Select(item => item.Attribute("Include")!.Value);
}
