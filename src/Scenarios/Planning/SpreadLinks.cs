using System.Numerics;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Designs spread (MCSM) frames and their receivers. Each method returns null after errors.</summary>
internal static partial class SpreadLinks
{
    private const long MostChips = 1 << 26;

    public static FrameDesign? DesignFrames(FrameRequest request, Checks checks)
    {
        int errors = checks.ErrorCount;
        request.Phy.RefusePlainKeys(checks);
        SpreadingSpec spec = request.Phy.Spreading!;
        Spreading? spreading = DesignSpreading(spec, request.Senders, checks);
        PacketDesign? packet = request.Phy.Packet(request.Phy.Payload.Bits + (spreading?.IdentityBits ?? 0), checks);
        WaveformDesign? waveform = request.Phy.Waveform.Design(checks);
        if (spreading is null || packet is null || waveform is null || DesignLayout(request, packet, waveform, checks) is not { } layout)
        {
            return null;
        }

        if (waveform.IsRealValued)
        {
            checks.Error(request.Phy, nameof(PhySpec.Waveform), $"Spreading needs complex chips, which {waveform.Name} does not carry.", "Choose cp-ofdm, cp-fbmc or gfdm.");
        }
        else if (waveform.Refusal(layout.MulticarrierSymbols) is { } reason)
        {
            checks.Error(spec, null, $"These frames do not fit the waveform: {reason}.", "Change the payload, the hops or the waveform.");
        }

        return checks.ErrorCount > errors ? null : new McsmDesign(packet, layout, spreading, waveform);
    }

    private static Spreading? DesignSpreading(SpreadingSpec spec, int senders, Checks checks)
    {
        SequenceFamily? family = spec.Type switch
        {
            SequenceKind.RandomPhase => new RandomPhaseSequences(spec.Length),
            SequenceKind.Gaussian => new GaussianSequences(spec.Length),
            SequenceKind.Pn => new PnSequences(spec.Length),
            SequenceKind.LowCoherence => new LowCoherenceSequences(spec.Length),
            _ => checks.Read(spec, nameof(spec.File), () => spec.File!.Parsed(file => SequenceFile.Read(file, spec.Length), spec.Length)),
        };
        if (family is null)
        {
            return null;
        }

        int fewestBits = BitOperations.Log2((uint)Math.Max(1, senders - 1)) + 1;
        var spreading = new Spreading(family, spec.Bands, spec.Weighting == ChipWeighting.Gaussian, spec.Pool, spec.Pool is null ? 0 : spec.Identity?.Bits ?? fewestBits);
        if (spec.Identity?.Bits < fewestBits)
        {
            checks.Error(spec, nameof(spec.Identity), $"{spreading.IdentityBits} bits cannot name {senders} senders.", $"Give at least {fewestBits} bit, or leave the key out.");
        }

        if (spreading.SequencesPerBand(senders) > family.Capacity)
        {
            checks.Error(spec, nameof(spec.Type), $"A band needs {spreading.SequencesPerBand(senders)} sequences, but '{Words.Of(spec.Type)}' has only {family.Capacity} of length {spec.Length}.",
                "Choose another type, more bands, or a pool no larger than that.");
        }

        if ((long)spec.Bands * spec.Pool > int.MaxValue)
        {
            checks.Error(spec, nameof(spec.Pool), $"All bands together may have at most {int.MaxValue} sequences.", "Make the pool smaller.");
        }

        return spreading;
    }

    private static McsmLayout? DesignLayout(FrameRequest request, PacketDesign packet, WaveformDesign waveform, Checks checks)
    {
        int errors = checks.ErrorCount;
        request.Phy.RefusePlainKeys(checks);
        SpreadingSpec spec = request.Phy.Spreading!;
        int tile = spec.TileWidth, band = spec.BandSubcarriers ?? (waveform.Subcarriers == 1 ? tile : spec.Length), pilots = Pilots(request, checks);
        int? hop = (int?)spec.HopEvery?.Value;
        if (band % tile != 0)
        {
            checks.Error(spec, nameof(spec.BandSubcarriers), $"A band must hold whole tiles of {tile} sub-carriers.", $"Give a multiple of {tile}.");
        }
        else if ((long)band * spec.Bands > waveform.Subcarriers)
        {
            checks.Error(spec, spec.Bands > 1 ? nameof(spec.Bands) : nameof(spec.Length),
                $"The bands take {spec.Bands} times {band} sub-carriers, but {waveform.Name} has {waveform.Subcarriers}.",
                waveform.Subcarriers == 1 ? "On a single carrier use one band and 'along: time'." : "Give the waveform more sub-carriers, or use fewer or narrower bands.");
        }
        else if (hop % (band / tile) > 0)
        {
            checks.Error(spec, nameof(spec.HopEvery), $"A hop must hold whole rows of the {band / tile} symbols that lie side by side in a band.", $"Give a multiple of {band / tile} symbols.");
        }

        if (hop <= pilots)
        {
            checks.Error(spec, nameof(spec.HopEvery), $"A hop of {hop} has no room for data beside its {pilots} known symbols.", $"Give at least {pilots + 1} symbols.");
        }

        if (checks.ErrorCount > errors)
        {
            return null;
        }

        long symbols = hop is int length ? ((long)packet.Symbols + length - pilots - 1) / (length - pilots) * length : packet.Symbols + pilots + (band / tile);
        if (symbols * spec.Length * spec.Bands > MostChips)
        {
            checks.Error(spec, null, $"A slot would hold {symbols * spec.Length * spec.Bands} chips; at most {MostChips} fit.", "Use a smaller payload, shorter sequences or fewer bands.");
            return null;
        }

        return new McsmLayout(spec.Length, tile, band, hop, pilots, packet.Symbols);
    }

    private static int Pilots(FrameRequest request, Checks checks)
    {
        request.Phy.RefusePlainKeys(checks);
        SpreadingSpec spec = request.Phy.Spreading!;
        if (request.Phy.Mapping.Differential)
        {
            checks.Refuse(spec, "to differential modulation, whose hops open with one reference symbol", nameof(spec.Pilots));
            return 1;
        }

        bool needed = request.Receivers.Any(receiver => receiver.Spec.Model != ReceiverModel.Samples || receiver.Spec.ChannelKnowledge == ChannelKnowledge.Estimated);
        if (spec.Pilots == 0 && request.Receivers.Any(receiver => receiver.Spec is { Model: ReceiverModel.Samples, ChannelKnowledge: ChannelKnowledge.Estimated }))
        {
            checks.Error(spec, nameof(spec.Pilots), "Without pilots a receiver cannot estimate the channels.", "Give at least 1, or set its 'channel_knowledge: perfect'.");
        }

        return spec.Pilots ?? (needed ? 1 : 0);
    }
}
