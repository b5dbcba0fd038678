using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Coding;

/// <summary>Asks for a code that takes words of <paramref name="DataBits"/> bits: payload, any header, and CRC.</summary>
internal sealed record CodeRequest(PhySpec Phy, int DataBits, Checks Checks)
{
    /// <summary>Reports that the code cannot take this size, with the payloads that it can take.</summary>
    /// <param name="rule">A sentence without its full stop, on which sizes the code takes.</param>
    /// <param name="fitting">Such sizes, in data bits.</param>
    /// <param name="otherwise">Completes ", or ..." with another way out.</param>
    public void DoesNotFit(string rule, IEnumerable<int> fitting, string otherwise)
    {
        int payload = Phy.Payload.Bits, overhead = DataBits - payload;
        string added = overhead == 0 ? "" : $" and {overhead} bit of CRC and header, {DataBits} in all";
        string[] payloads = [.. fitting.Where(bits => bits > overhead).Select(bits => $"{bits - overhead} bit")];
        string remedy = payloads.Length > 0 ? $"Set the payload to {string.Join(" or ", payloads)}" : "Use a shorter CRC";
        Checks.Error(Phy, nameof(PhySpec.Payload), $"{rule}, but a packet has {payload} bit of payload{added}.", $"{remedy}, or {otherwise}.");
    }
}
