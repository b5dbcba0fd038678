using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Links;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Actors.Medium;

/// <summary>Gaussian noise with the power and the spectrum of frames: it lies on their points of the grid, and hops with their band.</summary>
internal static class BandNoise
{
    private static readonly Purpose Bands = new("band");

    /// <param name="bands">Each with the summed symbol energy of its frames.</param>
    /// <param name="start">Where the frames begin among the target's samples.</param>
    public static void Add(FrameFormat format, (int Band, double EsN0)[] bands, RandomKey key, Rendering rendering, long start, ComplexSpan target)
    {
        FrameDesign design = format.Design;
        using var noise = new ComplexScratch(design.GridSize);
        noise.Span.Clear();
        int points = design.GridSize / design.Bands;
        foreach ((int band, double esN0) in bands)
        {
            GaussianNoise.Fill(key.For(Bands, band), 0, esN0 * design.SentSymbols / points, noise.Span.Slice(band * points, points));
        }

        if (rendering == Rendering.Grid)
        {
            Elementwise.AddScaled(1, noise.Span, target);
        }
        else if (format is McsmFormat spread)
        {
            using var grid = new ComplexScratch(spread.Design.Modem.Subcarriers * spread.Design.Modem.Symbols);
            Hop(spread, noise.Span, grid.Span);
            AddModulated(spread.Design.Modem, grid.Span, start, target);
        }
        else
        {
            AddModulated(((PlainFrameDesign)design).Waveform, noise.Span, start, target);
        }
    }

    private static void AddModulated(IWaveform waveform, ComplexSpan grid, long start, ComplexSpan target)
    {
        if (waveform.IsRealValued)
        {
            for (int point = 0; point < grid.Length; point++)
            {
                grid[point] = grid.Re[point] + grid.Im[point];
            }
        }

        using var samples = new ComplexScratch(waveform.Samples);
        waveform.Modulate(grid, samples.Span);
        long from = Math.Max(0, start), until = Math.Min(target.Length, start + waveform.Samples);
        if (from < until)
        {
            Elementwise.AddScaled(1, samples.Span.Slice((int)(from - start), (int)(until - from)), target.Slice((int)from, (int)(until - from)));
        }
    }

    /// <summary>Puts chips from the layout of the grid rendering on their sub-carriers.</summary>
    private static void Hop(McsmFormat format, ComplexSpan chips, ComplexSpan grid)
    {
        (McsmLayout layout, int subcarriers) = (format.Design.Layout, format.Design.Modem.Subcarriers);
        grid.Clear();
        for (int band = 0, next = 0; band < format.Design.Bands; band++)
        {
            ReadOnlySpan<uint> lowest = format.Subcarriers(band);
            for (int chip = 0; chip < layout.Length; chip++)
            {
                (int step, int place) = Math.DivRem(chip, layout.TileWidth);
                for (int symbol = 0; symbol < layout.Symbols; symbol++)
                {
                    grid[(((layout.RowOf(symbol) * layout.TileDuration) + step) * subcarriers) + (int)lowest[symbol] + place] = chips[next++];
                }
            }
        }
    }
}
