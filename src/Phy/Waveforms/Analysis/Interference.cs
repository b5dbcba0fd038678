using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms.Analysis;

/// <summary>What one received point gets from independent values of equal power on all points, without noise or equalizer.</summary>
/// <param name="Sir">Its own power over the others', in decibels. On a real-valued grid, only what is in phase with its own counts.</param>
/// <param name="Within3">The share of all the power that comes from the 3 by 3 points about it.</param>
/// <param name="Within5">The same for 5 by 5.</param>
internal readonly record struct Interference(double Sir, double Within3, double Within5)
{
    /// <summary>For the point in the middle of the grid, behind one path.</summary>
    /// <param name="timing">In symbols of one over the spacing.</param>
    /// <param name="frequency">In spacings.</param>
    public static Interference At(IWaveform waveform, double timing, double frequency)
    {
        var path = new ChannelPath(1, timing * waveform.CoreSamples, frequency / waveform.CoreSamples);
        int subcarrier = waveform.Subcarriers / 2, symbol = waveform.Symbols / 2;
        return Of(Row(waveform, path, subcarrier, symbol), waveform, subcarrier, symbol);
    }

    /// <summary>One row of the effective matrix, without the others, which a wide band has no room for.</summary>
    public static Complex[] Row(IWaveform waveform, ChannelPath path, int subcarrier, int symbol)
    {
        int used = waveform.Subcarriers, size = waveform.CoreSamples;
        var row = new Complex[used * waveform.Symbols];
        if (PolyphaseModem.Behind(waveform) is not { } modem)
        {
            SparseMatrix matrix = waveform.EffectiveMatrix(new LinkChannel([path]), 0);
            for (int point = (symbol * used) + subcarrier, entry = matrix.RowStarts[point]; entry < matrix.RowStarts[point + 1]; entry++)
            {
                row[matrix.ColumnIndices[entry]] = matrix.Values.Span[entry];
            }

            return row;
        }

        // The equation of PulseCoupling, term by term.
        var ambiguity = new CrossAmbiguity();
        (int origin, PulsePiece[] windows) = modem.Receiver[symbol];
        foreach (PulsePiece window in windows)
        {
            Complex gain = path.Gain * Phasors.Of(path.Shift * window.Start) * Complex.Conjugate(window.Weights?.Span[subcarrier] ?? 1);
            foreach ((int sent, PulsePiece piece) in modem.Transmitter.Starting(window.Start - (long)path.Delay - modem.Transmitter.Longest - 1, window.End - (long)path.Delay + 1))
            {
                ambiguity.Compute(piece.Envelope, window.Envelope, window.Start - piece.Start, [path], size, 0);
                ReadOnlySpan<int> distances = ambiguity.Distances;
                for (int i = 0; i < distances.Length; i++)
                {
                    int k = (subcarrier + distances[i]) % size;
                    if (k < used)
                    {
                        double turns = ((k * (origin - modem.Transmitter[sent].Origin - path.Delay)) + ((double)distances[i] * (window.Start - origin))) / size;
                        double stagger = waveform.IsRealValued ? (k + sent - subcarrier - symbol) / 4.0 : 0;
                        row[(sent * used) + k] += gain * ambiguity.Values[i] * (piece.Weights?.Span[k] ?? 1) * Phasors.Of(turns + stagger);
                    }
                }
            }
        }

        return row;
    }

    private static Interference Of(Complex[] row, IWaveform waveform, int subcarrier, int symbol)
    {
        Complex own = row[(symbol * waveform.Subcarriers) + subcarrier], turn = Complex.FromPolarCoordinates(1, -own.Phase);
        double others = 0, total = 0, within3 = 0, within5 = 0;
        for (int point = 0; point < row.Length; point++)
        {
            int distance = Math.Max(Math.Abs((point / waveform.Subcarriers) - symbol), Math.Abs((point % waveform.Subcarriers) - subcarrier));
            Complex turned = row[point] * turn;
            double inPhase = turned.Real * turned.Real, power = inPhase + (turned.Imaginary * turned.Imaginary);
            others += distance == 0 ? 0 : waveform.IsRealValued ? inPhase : power;
            (total, within3, within5) = (total + power, within3 + (distance <= 1 ? power : 0), within5 + (distance <= 2 ? power : 0));
        }

        return new Interference((20 * Math.Log10(own.Magnitude)) - (10 * Math.Log10(others)), within3 / total, within5 / total);
    }
}
