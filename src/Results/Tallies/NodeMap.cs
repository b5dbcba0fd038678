using System.Runtime.InteropServices;

namespace NetSim.Results.Tallies;

/// <summary>A node on the map. The position is in metres.</summary>
internal record struct MappedNode(int Node, int Group, float X, float Y, long Created, long Delivered);

/// <summary>Where the nodes of one replication are and how they fared, with large groups thinned evenly.</summary>
internal sealed class NodeMap(TallyLayout layout)
{
    private const int NodesPerGroup = 2000;

    private readonly Dictionary<int, MappedNode> _nodes = [];

    public IEnumerable<MappedNode> Nodes => _nodes.Values.Where(node => !float.IsNaN(node.X)).OrderBy(node => node.Node);

    public void Place(int group, int node, double x, double y)
    {
        if (Shows(group, node))
        {
            ref MappedNode entry = ref Entry(group, node);
            (entry.X, entry.Y) = ((float)x, (float)y);
        }
    }

    public void Add(in PacketRecord packet)
    {
        if (Shows(packet.Group, packet.Node))
        {
            ref MappedNode entry = ref Entry(packet.Group, packet.Node);
            entry.Created++;
            entry.Delivered += packet.Delivered ? 1 : 0;
        }
    }

    public void Write(BinaryWriter writer)
    {
        MappedNode[] placed = [.. Nodes];
        writer.Write7BitEncodedInt(placed.Length);
        foreach (MappedNode node in placed)
        {
            writer.Write7BitEncodedInt(node.Node);
            writer.Write7BitEncodedInt(node.Group);
            writer.Write(node.X);
            writer.Write(node.Y);
            writer.Write7BitEncodedInt64(node.Created);
            writer.Write7BitEncodedInt64(node.Delivered);
        }
    }

    public void Read(BinaryReader reader)
    {
        for (int left = reader.ReadCount(); left > 0; left--)
        {
            var node = new MappedNode(
                reader.Read7BitEncodedInt(),
                reader.Read7BitEncodedInt(),
                reader.ReadSingle(),
                reader.ReadSingle(),
                reader.Read7BitEncodedInt64(),
                reader.Read7BitEncodedInt64());
            _nodes[node.Node] = node;
        }
    }

    // Multiples of the golden ratio spread evenly, where every n-th node would draw stripes on a grid.
    private bool Shows(int group, int node) => (((uint)node * 0x9E3779B9u * (ulong)layout.Groups[group].Count) >> 32) < NodesPerGroup;

    private ref MappedNode Entry(int group, int node)
    {
        ref MappedNode entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_nodes, node, out bool exists);
        if (!exists)
        {
            entry = new MappedNode(node, group, float.NaN, float.NaN, 0, 0);
        }

        return ref entry;
    }
}
