using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>An envelope at its place in the frame.</summary>
/// <param name="Start">Its first sample.</param>
/// <param name="Weights">A factor for each sub-carrier; null for ones. At a receiver, all pieces of a symbol have the same.</param>
internal readonly record struct PulsePiece(Envelope Envelope, int Start, ComplexBuffer? Weights = null)
{
    public int End => Start + Envelope.Length;
}

/// <summary>
/// The pulses of one symbol, at the transmitter or at the receiver. That of sub-carrier k is the sum over the pieces of
/// weight[k] envelope[n - start] exp(j 2 pi k (n - origin) / N) / sqrt(N).
/// </summary>
internal readonly record struct SymbolPulses(int Origin, PulsePiece[] Pieces);

/// <summary>The pulses of all symbols of a frame.</summary>
internal sealed class PulseTrain
{
    private readonly SymbolPulses[] _symbols;

    public PulseTrain(int symbols, Func<int, SymbolPulses> pulses)
    {
        _symbols = [.. Enumerable.Range(0, symbols).Select(pulses)];
        ByStart = [.. _symbols.SelectMany((symbol, index) => symbol.Pieces.Select(piece => (index, piece))).OrderBy(entry => entry.piece.Start)];
        Longest = ByStart.Max(entry => entry.Piece.Envelope.Length);
    }

    public int Symbols => _symbols.Length;

    /// <summary>The samples of the longest piece.</summary>
    public int Longest { get; }

    private (int Symbol, PulsePiece Piece)[] ByStart { get; }

    public SymbolPulses this[int symbol] => _symbols[symbol];

    /// <summary>Symbols of one piece each, at equal distances, with carriers that start anew in each.</summary>
    /// <param name="start">Of the first symbol's envelope.</param>
    /// <param name="origin">Of the first symbol's carriers.</param>
    public static PulseTrain Repeat(int symbols, int distance, Envelope envelope, int start, int origin) =>
        new(symbols, symbol => new SymbolPulses(origin + (symbol * distance), [new PulsePiece(envelope, start + (symbol * distance))]));

    /// <summary>The pieces that start from one sample up to another.</summary>
    public ReadOnlySpan<(int Symbol, PulsePiece Piece)> Starting(long from, long to) => ByStart.AsSpan(CountBefore(from)..CountBefore(to));

    private int CountBefore(long sample)
    {
        int low = 0, high = ByStart.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ByStart[middle].Piece.Start < sample ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
