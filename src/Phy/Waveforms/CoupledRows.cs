using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// One received symbol's rows of an effective matrix while they are added up: a vector over the sent sub-carriers
/// for each sent symbol and each distance between sub-carriers. Storage is kept between uses.
/// </summary>
internal sealed class CoupledRows
{
    private const int Lanes = VectorMath.Lanes;

    private readonly List<int> _offsets = [];

    // Where each vector starts, at [sent symbol * FFT size + distance]; 0 for none. Loads may overhang a vector by Lanes.
    private int[] _starts = [];
    private ComplexBuffer _vectors = new(0);
    private ComplexBuffer _stretches = new(0);
    private int _end;
    private int _firstSymbol;
    private int _lastSymbol = -1;
    private int _size;
    private int _used;
    private bool _staggered;

    public void Start(WaveformDesign design, int sentSymbols)
    {
        Clear();
        (_size, _used, _staggered) = (design.FftSize, design.Subcarriers, design.IsRealValued);
        if (_starts.Length < checked(sentSymbols * _size))
        {
            _starts = new int[sentSymbols * _size];
        }
    }

    /// <summary>The storage of all vectors, with room for so many more. Valid until the next call.</summary>
    public ComplexSpan Reserve(int vectors) => GrowingSpace.Of(ref _vectors, _end + (vectors * VectorMath.Padded(_used)) + Lanes);

    /// <summary>Where a padded vector starts in the storage. It is zeros when first asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(int sentSymbol, int distance, in ComplexSpan storage)
    {
        ref int start = ref _starts[(sentSymbol * _size) + distance];
        if (start == 0)
        {
            (start, _firstSymbol, _lastSymbol) = (_end, Math.Min(_firstSymbol, sentSymbol), Math.Max(_lastSymbol, sentSymbol));
            for (; _end < start + _used; _end += Lanes)
            {
                default(ComplexLanes).Store(storage, _end);
            }
        }

        return start;
    }

    /// <summary>Hands the rows over, and is then ready for the next symbol's.</summary>
    /// <param name="weights">The receiver's factor for each sub-carrier; null for ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush(int symbol, ComplexBuffer? weights, Negligible negligible, ISparseTarget target)
    {
        int used = _used, width = VectorMath.Padded(used);

        // Sampling makes neighbours of the band's two ends, so one distance stands for two diagonals.
        ComplexSpan stretches = GrowingSpace.Of(ref _stretches, 2 * _end), vectors = _vectors.Span;
        _offsets.Clear();
        for (int sentSymbol = _firstSymbol; sentSymbol <= _lastSymbol; sentSymbol++)
        {
            for (int offset = 1 - used; offset < used; offset++)
            {
                int start = _starts[(sentSymbol * _size) + (offset < 0 ? offset + _size : offset)];
                if (start == 0)
                {
                    continue;
                }

                int quarterTurns = _staggered ? (offset + sentSymbol - symbol) & 3 : 0, at = _offsets.Count * width;
                Vector512<float> any = default;
                for (int row = 0; row < used; row += Lanes)
                {
                    ComplexLanes values = default;
                    if (row + offset > -Lanes && row + offset < used)
                    {
                        values = ComplexLanes.Load(vectors, start + row + offset);
                        values = negligible.Drop(weights is null ? values : Unweighted(values, weights, row), row + offset, Math.Min(used, used + offset));
                        values = quarterTurns switch { 0 => values, 1 => new(-values.Im, values.Re), 2 => new(-values.Re, -values.Im), _ => new(values.Im, -values.Re) };
                        any |= values.Re | values.Im;
                    }

                    values.Store(stretches, at + row);
                }

                if ((any.AsInt32() << 1) != Vector512<int>.Zero)
                {
                    _offsets.Add(((sentSymbol - symbol) * used) + offset);
                }
            }
        }

        target.Add(new SparseRows(symbol * used, used, CollectionsMarshal.AsSpan(_offsets), stretches));
        Clear();
    }

    /// <summary>Times the weights' conjugates.</summary>
    private static ComplexLanes Unweighted(ComplexLanes values, ComplexBuffer weights, int row)
    {
        Vector512<float> cos = VectorLanes.Load(weights.Re, row), sin = VectorLanes.Load(weights.Im, row);
        return new((cos * values.Re) + (sin * values.Im), (cos * values.Im) - (sin * values.Re));
    }

    private void Clear()
    {
        if (_firstSymbol <= _lastSymbol)
        {
            _starts.AsSpan((_firstSymbol * _size)..((_lastSymbol + 1) * _size)).Clear();
        }

        (_end, _firstSymbol, _lastSymbol) = (Lanes, int.MaxValue, -1);
    }
}
