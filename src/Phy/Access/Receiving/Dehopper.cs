using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Access;

/// <summary>Follows a band through its hops and gathers Y: a row for each chip and a column for each spread symbol.</summary>
internal sealed class Dehopper(McsmFormat format, ChipSpace space)
{
    private readonly McsmLayout _layout = format.Design.Layout;
    private readonly IWaveform _modem = format.Design.Modem;
    private readonly ComplexMatrix _window = new();
    private readonly int[] _times = [.. Enumerable.Range(0, format.Design.Layout.Symbols).Select(symbol => format.Design.Layout.RowOf(symbol) * format.Design.Layout.TileDuration)];
    private readonly int[] _corners = new int[format.Design.Layout.Symbols];

    /// <summary>A point's place in the waveform's grid, or -1 outside it. Where all sub-carriers are in use they wrap round.</summary>
    public static int Locate(IWaveform modem, int subcarrier, int symbol)
    {
        int count = modem.Subcarriers;
        if ((uint)subcarrier >= (uint)count && count == modem.CoreSamples)
        {
            subcarrier = ((subcarrier % count) + count) % count;
        }

        return (uint)subcarrier < (uint)count && (uint)symbol < (uint)modem.Symbols ? (symbol * count) + subcarrier : -1;
    }

    /// <summary>From a band's part of <see cref="Rendering.Grid"/>.</summary>
    public void FromRendering(ComplexSpan band, ComplexMatrix chips)
    {
        int symbols = _layout.Symbols;
        chips.Reshape(_layout.Length, symbols);
        for (int chip = 0; chip < _layout.Length; chip++)
        {
            ComplexSpan row = chips.Row(chip);
            row.Slice(row.Length - VectorMath.Lanes, VectorMath.Lanes).Clear();
            band.Slice(chip * symbols, symbols).CopyTo(row);
        }
    }

    /// <summary>From the demodulator's output for the frame's multicarrier symbols.</summary>
    public void FromWaveformGrid(ComplexSpan grid, int band, ComplexMatrix chips)
    {
        ComplexMatrix window = space.Whitener is null ? chips : _window;
        window.Reset(space.Width * space.Duration, _layout.Symbols);
        ReadOnlySpan<uint> lowest = format.Subcarriers(band);
        for (int symbol = 0; symbol < _layout.Symbols; symbol++)
        {
            _corners[symbol] = (_times[symbol] * _modem.Subcarriers) + (int)lowest[symbol];
        }

        for (int row = 0; row < window.Rows; row++)
        {
            ComplexSpan target = window.Row(row);
            int above = (row % space.Width) - space.SideSubcarriers, after = (row / space.Width) - space.SideSymbols, step = (after * _modem.Subcarriers) + above;
            bool inTile = (uint)above < (uint)_layout.TileWidth && (uint)after < (uint)_layout.TileDuration;
            for (int symbol = 0; symbol < _corners.Length; symbol++)
            {
                if ((inTile ? _corners[symbol] + step : Locate(_modem, (int)lowest[symbol] + above, _times[symbol] + after)) is >= 0 and int index)
                {
                    target.Re[symbol] = grid.Re[index];
                    target.Im[symbol] = grid.Im[index];
                }
            }
        }

        if (space.Whitener is not null)
        {
            MatrixProducts.Multiply(space.Whitener, window, chips);
        }
    }
}
