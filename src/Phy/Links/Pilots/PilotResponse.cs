using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links.Pilots;

/// <summary>How each delay mode, at one frequency offset, carries pilots and data to the observed points. Immutable.</summary>
internal sealed class PilotResponse
{
    private const double Floor = 1e-7;

    private readonly (int Row, int Point, Complex Value)[][] _entries;

    /// <param name="rows">The observed points.</param>
    public PilotResponse(IWaveform waveform, FrameLayout layout, ChannelModes delays, double offset, double doppler, int[] rows)
    {
        Offset = offset;
        Leak = new float[VectorMath.Padded(rows.Length)];
        _entries = new (int, int, Complex)[delays.Count][];
        bool[] isPilot = new bool[layout.Points];
        Array.ForEach(layout.PilotPoints, point => isPilot[point] = true);
        for (int mode = 0; mode < delays.Count; mode++)
        {
            (int Row, int Point, Complex Value)[] entries = Entries(waveform, delays, mode, offset, rows);
            _entries[mode] = Array.FindAll(entries, entry => isPilot[entry.Point]);

            // Shifts of +-doppler / sqrt(3) stand for a flat spectrum (two-point Gauss-Legendre).
            double[] shifts = doppler == 0 ? [0] : [-doppler / Math.Sqrt(3), doppler / Math.Sqrt(3)];
            foreach (double shift in shifts)
            {
                foreach ((int row, int point, Complex value) in shift == 0 ? entries : Entries(waveform, delays, mode, offset + shift, rows))
                {
                    Leak[row] += (float)(value.Magnitude * value.Magnitude * layout.DataVariance[point] / shifts.Length);
                }
            }
        }
    }

    /// <summary>In cycles per sample.</summary>
    public double Offset { get; }

    /// <summary>The mean power of unknown data in each observed point, behind a channel of power 1. Padded.</summary>
    public float[] Leak { get; }

    /// <summary>Adds what a mode makes of the pilots on a grid to the observed points.</summary>
    public void Apply(int mode, ComplexSpan pilots, ComplexSpan observed)
    {
        foreach ((int row, int point, Complex value) in _entries[mode])
        {
            observed[row] += value * pilots[point];
        }
    }

    private static (int Row, int Point, Complex Value)[] Entries(IWaveform waveform, ChannelModes delays, int mode, double shift, int[] rows)
    {
        ChannelPath[] paths = [.. delays.Nodes.Select((delay, node) => new ChannelPath(delays.Gains[mode][node], delay, shift))];
        SparseMatrix matrix = waveform.EffectiveMatrix(new LinkChannel(paths), Floor);
        return [.. rows.SelectMany((point, row) => Enumerable.Range(matrix.RowStarts[point], matrix.RowStarts[point + 1] - matrix.RowStarts[point])
            .Select(entry => (row, matrix.ColumnIndices[entry], matrix.Values.Span[entry])))];
    }
}
