using NetSim.Results.Metrics;

namespace NetSim.Results.Tallies;

// The form in which a tally is stored and sent. Equal tallies give equal bytes. Later versions may add metrics, loss
// reasons and sections at the end without a new format number: readers pass over what they do not know.
internal sealed partial class Tally
{
    private const byte Format = 1;

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Format);
        WriteLayout(writer);
        writer.Write7BitEncodedInt(Replication);
        Array.ForEach(_lastDeliveries, writer.Write7BitEncodedInt64);
        WriteList(writer, [.. _sums.OrderBy(entry => entry.Key)], entry =>
        {
            writer.Write7BitEncodedInt(entry.Key.Scope);
            writer.Write7BitEncodedInt((int)entry.Key.Metric);
            entry.Value.Write(writer);
        });
        WriteList(writer, [.. _latencies.OrderBy(entry => (entry.Key.Scope, entry.Key.Batch))], entry =>
        {
            writer.Write7BitEncodedInt(entry.Key.Scope);
            writer.Write7BitEncodedInt(entry.Key.Batch);
            entry.Value.Write(writer);
        });
        Timeline.Write(writer);
        Distances.Write(writer);
        Map.Write(writer);
        WriteList(writer, [.. Packets], packet => WritePacket(writer, packet));
        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or in a later format.</exception>
    public static Tally FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes, writable: false));
        try
        {
            return reader.ReadByte() == Format ? Read(reader) : throw new InvalidDataException("A replication is in a format of a later NetSim.");
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException("A replication is damaged.", error);
        }
    }

    private static Tally Read(BinaryReader reader)
    {
        var tally = new Tally(ReadLayout(reader), reader.Read7BitEncodedInt());
        foreach (ref long time in tally._lastDeliveries.AsSpan())
        {
            time = reader.Read7BitEncodedInt64();
        }

        for (int left = reader.ReadCount(); left > 0; left--)
        {
            tally._sums[(reader.Read7BitEncodedInt(), (Metric)reader.Read7BitEncodedInt())] = RatioSums.Read(reader, tally.Batches);
        }

        for (int left = reader.ReadCount(); left > 0; left--)
        {
            tally._latencies[new ScopeBatch(reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt())] = LatencyHistogram.Read(reader);
        }

        tally.Timeline.Read(reader);
        tally.Distances.Read(reader);
        tally.Map.Read(reader);
        tally._packets.AddRange(ReadList(reader, ReadPacket));
        return tally;
    }

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private static T[] ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read) => [.. Enumerable.Range(0, reader.ReadCount()).Select(_ => read(reader))];

    private static TallyLayout ReadLayout(BinaryReader reader) => new(
        ReadList(reader, static reader => new TallyGroup(reader.ReadString(), reader.ReadString(), reader.Read7BitEncodedInt())),
        ReadList(reader, static reader => reader.ReadString()),
        reader.ReadDouble(),
        reader.Read7BitEncodedInt64(),
        reader.Read7BitEncodedInt64(),
        reader.ReadDouble(),
        reader.ReadBoolean());

    private static void WritePacket(BinaryWriter writer, PacketRecord packet)
    {
        writer.Write7BitEncodedInt(packet.Group);
        writer.Write7BitEncodedInt(packet.Node);
        writer.Write7BitEncodedInt64(packet.Sequence);
        writer.Write7BitEncodedInt64(packet.Created);
        writer.Write7BitEncodedInt64(packet.Ended);
        writer.Write((byte)packet.Loss);
        writer.Write7BitEncodedInt(packet.PayloadBits);
        writer.Write7BitEncodedInt(packet.Transmissions);
        writer.Write(double.IsNaN(packet.Distance) ? -1 : (float)packet.Distance);
    }

    private static PacketRecord ReadPacket(BinaryReader reader) => new(
        reader.Read7BitEncodedInt(),
        reader.Read7BitEncodedInt(),
        reader.Read7BitEncodedInt64(),
        reader.Read7BitEncodedInt64(),
        reader.Read7BitEncodedInt64(),
        (LossReason)reader.ReadByte(),
        reader.Read7BitEncodedInt(),
        reader.Read7BitEncodedInt(),
        reader.ReadSingle() is >= 0 and float distance ? distance : double.NaN);

    private void WriteLayout(BinaryWriter writer)
    {
        WriteList(writer, Layout.Groups, group =>
        {
            writer.Write(group.Name);
            writer.Write(group.Role);
            writer.Write7BitEncodedInt(group.Count);
        });
        WriteList(writer, Layout.Hops, writer.Write);
        writer.Write(Layout.TicksPerSecond);
        writer.Write7BitEncodedInt64(Layout.Duration);
        writer.Write7BitEncodedInt64(Layout.Slot);
        writer.Write(Layout.Bandwidth);
        writer.Write(Layout.KeepPackets);
    }
}
