using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Scenarios.Coding;

namespace NetSim.Scenarios.Model;

internal enum CrcKind
{
    None,
    [Word("crc8")] Crc8,
    [Word("crc16")] Crc16,
    [Word("crc24")] Crc24,
}

internal enum ModulationKind
{
    Bpsk,
    Qpsk,
    [Word("8psk")] Psk8,
    [Word("16qam")] Qam16,
    [Word("64qam")] Qam64,
    Dbpsk,
    Dqpsk,
}

internal enum InterleaverKind
{
    Random,
    None,
}

internal enum DemapperKind
{
    Exact,
    MaxLog,
}

internal sealed partial record PhySpec
{
    private const int MaxPayloadBits = 1_000_000;

    [Key("The size of a packet, without its CRC.", Min = 1, Max = MaxPayloadBits)]
    public DataSize Payload { get; init; } = new(188);

    [Key("The check appended to the payload. Without one a receiver accepts every word it decodes.")]
    public CrcKind Crc { get; init; } = CrcKind.Crc16;

    [Key("The channel code.")]
    public CodeSpec Code { get; init; } = new ConvolutionalSpec();

    [Key("The order in which coded bits are sent: a random one, drawn for each replication, or the encoder's.")]
    public InterleaverKind Interleaver { get; init; } = InterleaverKind.Random;

    [Key("The Gray mapping of bits to symbols. The differential ones need no channel estimate.")]
    public ModulationKind Modulation { get; init; } = ModulationKind.Qpsk;

    [Key("How soft bits are computed for 8psk, 16qam and 64qam: from all points, or from the likeliest for each bit value.")]
    public DemapperKind Demapper { get; init; } = DemapperKind.Exact;

    public Mapping Mapping => new(
        Modulation switch
        {
            ModulationKind.Bpsk or ModulationKind.Dbpsk => Constellation.Bpsk,
            ModulationKind.Qpsk or ModulationKind.Dqpsk => Constellation.Qpsk,
            ModulationKind.Psk8 => Constellation.Psk8,
            ModulationKind.Qam16 => Constellation.Qam16,
            _ => Constellation.Qam64,
        },
        Differential: Modulation is ModulationKind.Dbpsk or ModulationKind.Dqpsk,
        MaxLog: Demapper == DemapperKind.MaxLog);

    /// <summary>The CRC, code and mapping for packets of a size, or null after an error that names the sizes that fit.</summary>
    /// <param name="payloadBits"><see cref="Payload"/> and whatever else the frame carries under the CRC.</param>
    public PacketDesign? Packet(int payloadBits, Checks checks)
    {
        Crc crc = Crc switch
        {
            CrcKind.None => Phy.Coding.Crc.None,
            CrcKind.Crc8 => Phy.Coding.Crc.Crc8,
            CrcKind.Crc16 => Phy.Coding.Crc.Crc16,
            _ => Phy.Coding.Crc.Crc24,
        };
        IChannelCode? code = Code.Build(new CodeRequest(this, payloadBits + crc.Bits, checks));
        return code is null ? null : new PacketDesign(crc, code, Mapping, Interleaver == InterleaverKind.Random);
    }
}
