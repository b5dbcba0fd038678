using System.Runtime.InteropServices;
using MemoryPack;

namespace NetSim.Phy.Numerics;

// How samples travel between machines: their count, then their bits as they are. A rented buffer arrives as a rented one.
[MemoryPackable(GenerateType.NoGenerate)]
internal sealed partial class ComplexBuffer
{
    public sealed class Formatter : MemoryPackFormatter<ComplexBuffer>
    {
        public override void Serialize<TBufferWriter>(ref MemoryPackWriter<TBufferWriter> writer, scoped ref ComplexBuffer? value)
        {
            writer.WriteUnmanaged(value?.Length ?? -1, value is { _rented: true });
            if (value is { Length: > 0 })
            {
                ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(value._values.AsSpan(value._origin, 2 * value.Length));
                bytes.CopyTo(MemoryMarshal.CreateSpan(ref writer.GetSpanReference(bytes.Length), bytes.Length));
                writer.Advance(bytes.Length);
            }
        }

        public override void Deserialize(ref MemoryPackReader reader, scoped ref ComplexBuffer? value)
        {
            reader.ReadUnmanaged(out int length, out bool rented);
            if (length <= 0)
            {
                value = length < 0 ? null : Empty;
                return;
            }

            int size = checked(2 * sizeof(float) * length);
            ReadOnlySpan<byte> bytes = MemoryMarshal.CreateReadOnlySpan(ref reader.GetSpanReference(size), size);
            value = rented ? Rent(length) : new ComplexBuffer(length);
            bytes.CopyTo(MemoryMarshal.AsBytes(value._values.AsSpan(value._origin)));
            reader.Advance(size);
        }
    }
}
