using System.Buffers;
using System.Collections.Frozen;
using MemoryPack;
using NetSim.Actors.Detection;
using NetSim.Actors.Medium;
using NetSim.Actors.Runs;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>The binary form of every message between machines: a tag from this list, then the members as MemoryPack writes them.</summary>
internal static class Wire
{
    /// <summary>The tags 1 and 2 are how different versions recognise each other, so they must never change.</summary>
    public static readonly FrozenDictionary<byte, Type> Types = new Dictionary<byte, Type>
    {
        [1] = typeof(Poll),
        [2] = typeof(Hello),
        [3] = typeof(Report),
        [4] = typeof(Parcel),
        [10] = typeof(Job),
        [11] = typeof(Ready),
        [12] = typeof(Unable),
        [13] = typeof(Assign),
        [14] = typeof(Finished),
        [15] = typeof(Failed),
        [16] = typeof(Release),
        [17] = typeof(Released),
        [20] = typeof(PartitionActor.Advance),
        [21] = typeof(FrameBatch),
        [22] = typeof(Settled),
        [23] = typeof(RecordBatch),
        [24] = typeof(DetectForPeer),
        [25] = typeof(Detected),
        [26] = typeof(Spare),
    }.ToFrozenDictionary();

    private static readonly FrozenDictionary<Type, byte> Tags = Types.ToFrozenDictionary(entry => entry.Value, entry => entry.Key);

    static Wire() => MemoryPackFormatterProvider.Register(new ComplexBuffer.Formatter());

    public static void Write(object message, ArrayBufferWriter<byte> bytes)
    {
        Type type = message.GetType();
        bytes.Write([Tags.TryGetValue(type, out byte tag) ? tag : throw new InvalidOperationException($"A {type.Name} cannot go to another machine: it has no tag in {nameof(Wire)}.")]);
        MemoryPackSerializer.Serialize(type, bytes, message);
    }

    /// <exception cref="InvalidDataException">The bytes are not a message.</exception>
    public static object Read(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return bytes.Length > 0 && Types.TryGetValue(bytes[0], out Type? type) && MemoryPackSerializer.Deserialize(type, bytes[1..]) is { } message
                ? message
                : throw new InvalidDataException("A message is of no known kind.");
        }
        catch (MemoryPackSerializationException damage)
        {
            throw new InvalidDataException("A message is damaged.", damage);
        }
    }
}
