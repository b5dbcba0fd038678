using System.Buffers;
using System.Runtime.InteropServices;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>A message for another machine.</summary>
/// <param name="Attempt">The attempt at a replication that it belongs to, from 1; 0 for none. Numbers are never used again in a run.</param>
/// <param name="Partition">For a message to a partition, its index.</param>
internal sealed record Letter(object Message, long Attempt = 0, int Partition = 0)
{
    private const int AddressBytes = sizeof(long) + sizeof(int);

    /// <summary>Room for a window's samples is kept; that for a scenario's files is not.</summary>
    private const int KeptBytes = 1 << 22;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _scratch;

    public static Letter Unpack(ReadOnlySpan<byte> bytes) =>
        new(Wire.Read(bytes[AddressBytes..]), MemoryMarshal.Read<long>(bytes), MemoryMarshal.Read<int>(bytes[sizeof(long)..]));

    /// <summary>The same buffer, emptied, unless it has grown too large to keep.</summary>
    public static ArrayBufferWriter<byte> Recycle(ArrayBufferWriter<byte> buffer)
    {
        buffer.ResetWrittenCount();
        return buffer.Capacity <= KeptBytes ? buffer : new();
    }

    /// <summary>Its bytes, in chunks that each fit a parcel.</summary>
    public Chunk[] Pack()
    {
        ArrayBufferWriter<byte> scratch = _scratch ?? new();
        _scratch = null;
        Span<byte> address = scratch.GetSpan(AddressBytes);
        MemoryMarshal.Write(address, Attempt);
        MemoryMarshal.Write(address[sizeof(long)..], Partition);
        scratch.Advance(AddressBytes);
        Wire.Write(Message, scratch);

        var chunks = new Chunk[((scratch.WrittenCount - 1) / Parcel.MaxBytes) + 1];
        for (int index = 0; index < chunks.Length; index++)
        {
            ReadOnlySpan<byte> rest = scratch.WrittenSpan[(index * Parcel.MaxBytes)..];
            chunks[index] = new Chunk(rest[..Math.Min(rest.Length, Parcel.MaxBytes)].ToArray(), IsLast: index == chunks.Length - 1);
        }

        _scratch = Recycle(scratch);
        return chunks;
    }
}
