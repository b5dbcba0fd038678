namespace NetSim.Phy.Access;

/// <summary>
/// Where the chips of a frame lie. A spread symbol fills a tile of adjacent sub-carriers and multicarrier symbols.
/// Tiles stand side by side until the band is full, and each further row of tiles runs back the way the last one came,
/// so that successive symbols are always neighbours.
/// </summary>
internal sealed class McsmLayout
{
    private const int LongestStretch = 20;

    /// <param name="tileWidth">The sub-carriers of a tile; divides <paramref name="length"/>.</param>
    /// <param name="bandWidth">The sub-carriers of a band; a multiple of <paramref name="tileWidth"/>.</param>
    /// <param name="hopSymbols">Spread symbols in a hop, in whole rows of tiles; null for a frame that stays on one block.</param>
    /// <param name="pilots">Known symbols at the start of each hop: the point of label 0.</param>
    public McsmLayout(int length, int tileWidth, int bandWidth, int? hopSymbols, int pilots, int dataSymbols)
    {
        (Length, TileWidth, BandWidth, Pilots, DataSymbols) = (length, tileWidth, bandWidth, pilots, dataSymbols);
        HopSymbols = hopSymbols ?? ((pilots + dataSymbols + Abreast - 1) / Abreast * Abreast);
        ArgumentOutOfRangeException.ThrowIfNotEqual((length % tileWidth) + (bandWidth % tileWidth) + (HopSymbols % Abreast), 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(DataPerHop, 1);
        Hops = (dataSymbols + DataPerHop - 1) / DataPerHop;
        int parts = (HopSymbols + LongestStretch - 1) / LongestStretch;
        Stretches = [.. Enumerable.Range(0, Hops * parts).Select(i => ((int)((long)i * HopSymbols / parts), (int)((i + 1L) * HopSymbols / parts)))];
    }

    /// <summary>Chips in a sequence. Chip q lies q % <see cref="TileWidth"/> sub-carriers and q / <see cref="TileWidth"/> symbols into its tile.</summary>
    public int Length { get; }

    public int TileWidth { get; }

    public int TileDuration => Length / TileWidth;

    public int BandWidth { get; }

    /// <summary>Tiles side by side.</summary>
    public int Abreast => BandWidth / TileWidth;

    public int HopSymbols { get; }

    public int Pilots { get; }

    public int DataPerHop => HopSymbols - Pilots;

    /// <summary>Symbols that carry coded bits. Symbols of zero bits fill up the last hop.</summary>
    public int DataSymbols { get; }

    public int Hops { get; }

    /// <summary>Spread symbols in a frame.</summary>
    public int Symbols => Hops * HopSymbols;

    public int MulticarrierSymbols => Symbols / Abreast * TileDuration;

    /// <summary>The hops, with long ones cut into parts: the runs of symbols over which receivers take a gain to be constant.</summary>
    public (int Start, int End)[] Stretches { get; }

    /// <summary>The row of tiles that a spread symbol is in, counted from the frame's start.</summary>
    public int RowOf(int symbol) => symbol / Abreast;

    /// <summary>The place of a spread symbol's tile in its row, counted from the band's lowest sub-carrier.</summary>
    public int PlaceOf(int symbol) => (RowOf(symbol % HopSymbols) & 1) == 0 ? symbol % Abreast : Abreast - 1 - (symbol % Abreast);

    /// <summary>From values in the order of the data symbols to their places among all symbols. The rest is left as it is.</summary>
    /// <param name="width">Values for each symbol.</param>
    public void Scatter<T>(ReadOnlySpan<T> data, Span<T> frame, int width)
    {
        for (int start = 0, place = Pilots * width; start < data.Length; start += DataPerHop * width, place += HopSymbols * width)
        {
            data.Slice(start, Math.Min(DataPerHop * width, data.Length - start)).CopyTo(frame[place..]);
        }
    }

    /// <summary>The inverse of <see cref="Scatter"/>.</summary>
    public void Gather<T>(ReadOnlySpan<T> frame, Span<T> data, int width)
    {
        for (int start = 0, place = Pilots * width; start < data.Length; start += DataPerHop * width, place += HopSymbols * width)
        {
            frame.Slice(place, Math.Min(DataPerHop * width, data.Length - start)).CopyTo(data[start..]);
        }
    }
}
