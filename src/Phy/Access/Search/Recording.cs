using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Access;

/// <summary>An observation's samples, which can be demodulated from any start, and from which frames can be taken away.</summary>
internal sealed class Recording
{
    private readonly McsmFormat _format;
    private readonly IWaveform _modem;
    private readonly SearchDesign _design;
    private readonly Dehopper _dehopper;
    private readonly ComplexBuffer _backOffTurns;
    private ComplexBuffer[] _samples = [];

    public Recording(McsmFormat format, SearchDesign design)
    {
        (_format, _modem, _design) = (format, format.Design.Modem, design);
        _dehopper = new Dehopper(format, design.Space);
        _backOffTurns = new ComplexBuffer(_modem.Subcarriers);
        Phasors.Fill((double)design.BackOff / _modem.CoreSamples, 0, _backOffTurns.Span);
        Grids = [.. Enumerable.Range(0, design.Antennas).Select(_ => new ComplexBuffer(StartScanner.Frames * FramePoints))];
    }

    /// <summary>The output of the last <see cref="Demodulate"/> at each antenna.</summary>
    public ComplexBuffer[] Grids { get; }

    private int FramePoints => _modem.Subcarriers * _modem.Symbols;

    /// <summary>Takes the samples over; they will be overwritten.</summary>
    public void Load(ComplexBuffer[] antennas) => _samples = antennas;

    /// <summary>Demodulates as many frames' lengths. What lies outside the observation counts as zeros.</summary>
    public void Demodulate(int start, int frames = 1)
    {
        using var padded = new ComplexScratch(_modem.Samples);
        for (int i = 0; i < Grids.Length * frames; i++)
        {
            (int antenna, int frame) = Math.DivRem(i, frames);
            int first = start - _design.BackOff + (frame * _design.Stride);
            ComplexSpan samples = Overlap(antenna, first, out int skipped), grid = Grids[antenna].Span.Slice(frame * FramePoints, FramePoints);
            if (samples.Length < _modem.Samples)
            {
                padded.Span.Clear();
                samples.CopyTo(padded.Span.Slice(skipped, samples.Length));
            }

            _modem.Demodulate(samples.Length < _modem.Samples ? padded.Span : samples, grid);
            ComplexSpan turns = _backOffTurns.Span;
            for (int point = _design.BackOff > 0 ? 0 : grid.Length; point < grid.Length; point += turns.Length)
            {
                ComplexSpan symbol = grid.Slice(point, turns.Length);
                Elementwise.Multiply(turns, symbol, symbol);
            }
        }
    }

    /// <summary>Y at each antenna, for a frame that starts so many rows into what was last demodulated.</summary>
    public void Dehop(int band, int row, ComplexMatrix[] chips)
    {
        for (int antenna = 0; antenna < chips.Length; antenna++)
        {
            _dehopper.FromWaveformGrid(Grids[antenna].Span.Slice(row * (FramePoints / _design.FrameRows), FramePoints), band, chips[antenna]);
        }
    }

    /// <summary>Sends chips through the waveform again and subtracts the result.</summary>
    public void Subtract(int band, int start, int antenna, ComplexMatrix chips)
    {
        McsmLayout layout = _format.Design.Layout;
        using ComplexScratch grid = new(FramePoints), frame = new(_modem.Samples);
        ComplexSpan points = grid.Span;
        points.Clear();
        ReadOnlySpan<uint> lowest = _format.Subcarriers(band);
        for (int symbol = 0; symbol < layout.Symbols; symbol++)
        {
            int corner = (layout.RowOf(symbol) * layout.TileDuration * _modem.Subcarriers) + (int)lowest[symbol];
            for (int chip = 0; chip < layout.Length; corner += _modem.Subcarriers)
            {
                for (int step = 0; step < layout.TileWidth; step++)
                {
                    points[corner + step] = chips[chip++, symbol];
                }
            }
        }

        _modem.Modulate(points, frame.Span);
        ComplexSpan samples = Overlap(antenna, start, out int skipped);
        Elementwise.AddScaled(-1, frame.Span.Slice(skipped, samples.Length), samples);
    }

    /// <summary>The samples that the observation has of a frame, and how many of the frame's come before them.</summary>
    private ComplexSpan Overlap(int antenna, int start, out int skipped)
    {
        int length = _samples[antenna].Length, from = Math.Clamp(start, 0, length), to = Math.Clamp(start + _modem.Samples, 0, length);
        skipped = Math.Clamp(from - start, 0, _modem.Samples);
        return _samples[antenna].Span.Slice(from, to - from);
    }
}
