namespace NetSim.Phy.Modulation;

/// <summary>How bits become symbols, and symbols soft bits.</summary>
/// <param name="Differential">Whether the bits choose the change of phase: see <see cref="DifferentialPsk"/>.</param>
/// <param name="MaxLog">Whether the <see cref="Demapper"/> keeps only the greatest term of each sum.</param>
internal sealed record Mapping(Constellation Constellation, bool Differential = false, bool MaxLog = false)
{
    public int BitsPerSymbol => Constellation.BitsPerSymbol;

    public Demapper Demapper => new(Constellation, MaxLog);
}
