using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Serialization;
using NetSim.Actors.Cluster;
using NetSim.Actors.Cluster.Configuration;
using Serilog.Core;

namespace NetSim.Actors.Tests.Cluster;

public sealed class ClusterNodeTests
{
    [Fact]
    public async Task A_node_neither_sends_nor_accepts_anything_by_type_name_and_has_its_port_to_itself()
    {
        await using var node = new ClusterNode(NodeSettings.Loopback, coordinator: null, Logger.None);
        Serialization serialization = node.System.Serialization;
        Assert.All<object>([new Version(1, 2), "text", PoisonPill.Instance, new Terminate()], message => Assert.Throws<SerializationException>(() => serialization.Serialize(message)));

        // Akka's numbers for JSON, any protobuf type, remote deployment, exceptions and routers, primitives, system messages and reliable delivery.
        Assert.All([1, 2, 3, 16, 17, 22, 36], serializer => Assert.Contains(
            "NetSim does not accept", Assert.Throws<SerializationException>(() => serialization.Deserialize("{}"u8.ToArray(), serializer, "System.Version")).Message));

        NodeSettings same = NodeSettings.Loopback with { Port = node.Cluster.SelfAddress.Port!.Value };
        Assert.Contains("Another program uses that port", Assert.Throws<IOException>(() => new ClusterNode(same, coordinator: null, Logger.None)).Message);
    }
}
