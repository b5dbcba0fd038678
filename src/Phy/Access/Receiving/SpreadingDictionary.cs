using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>S: the sequences that a receiver listens for on one band, as columns of unit norm in its chip space. Immutable.</summary>
internal sealed class SpreadingDictionary
{
    /// <summary>Columns are kept in pages that fit the cache.</summary>
    public const int PageSize = 128;

    private readonly McsmFormat _format;
    private readonly Lazy<ComplexMatrix[]> _pages;

    /// <param name="signatures">In rising order.</param>
    public SpreadingDictionary(McsmFormat format, ChipSpace space, int[] signatures)
    {
        (_format, Space, Signatures) = (format, space, signatures);
        _pages = new(() => [.. signatures.Chunk(PageSize).Select(Page)]);
    }

    public ChipSpace Space { get; }

    /// <summary>Of each candidate.</summary>
    public int[] Signatures { get; }

    public int Count => Signatures.Length;

    public int Chips => Space.Chips;

    public ComplexMatrix[] Pages => _pages.Value;

    public Complex this[int chip, int candidate] => Pages[candidate / PageSize][chip, candidate % PageSize];

    /// <summary>A dictionary for each band. The receivers of all threads that listen for the same senders share them.</summary>
    public static SpreadingDictionary[] For(McsmFormat format, ChipSpace space, int[] senders)
    {
        var known = format.Dictionaries;
        lock (known)
        {
            int index = known.FindIndex(entry => entry.Space == space && entry.Candidates.AsSpan().SequenceEqual(senders));
            if (index >= 0)
            {
                return known[index].Bands;
            }

            int bands = format.Design.Bands;
            ILookup<int, int> owners = senders.ToLookup(format.BandOf);
            int[] OnBand(int band) => format.Design.Spreading.Pool is int pool && owners.Contains(band)
                ? [.. Enumerable.Range(0, pool).Select(sequence => (sequence * bands) + band)]
                : [.. owners[band]];
            known.Add((space, senders, [.. Enumerable.Range(0, bands).Select(band => new SpreadingDictionary(format, space, OnBand(band)))]));
            return known[^1].Bands;
        }
    }

    /// <summary>Negative for a signature that is not listened for.</summary>
    public int CandidateOf(int signature) => Array.BinarySearch(Signatures, signature);

    /// <summary>Writes s^H to a row whose padding is zero.</summary>
    public void CopyMatchedFilter(int candidate, ComplexSpan filter)
    {
        Pages[candidate / PageSize].CopyColumn(candidate % PageSize, filter);
        for (int start = 0; start < filter.Length; start += VectorMath.Lanes)
        {
            ComplexLanes.Load(filter, start).Conjugate().Store(filter, start);
        }
    }

    /// <summary>The matched filters of all a candidate's atoms, a row each.</summary>
    public void CopyAtoms(int candidate, ComplexMatrix atoms) => Space.Atoms(_format, Signatures[candidate], Space.Parents.Length, atoms);

    public void CopyColumns(List<int> candidates, ComplexMatrix columns)
    {
        columns.Reset(Chips, candidates.Count);
        var column = new ComplexSpan(stackalloc float[Chips], stackalloc float[Chips]);
        for (int i = 0; i < candidates.Count; i++)
        {
            Pages[candidates[i] / PageSize].CopyColumn(candidates[i] % PageSize, column);
            columns.SetColumn(i, column);
        }
    }

    /// <summary>s^H M s for every candidate, in the caller's scratch space, which grows as needed.</summary>
    public Span<float> QuadraticForms(ComplexMatrix hermitian, ref float[] scratch)
    {
        if (scratch.Length < VectorMath.Padded(Count))
        {
            scratch = new float[VectorMath.Padded(Count)];
        }

        ComplexMatrix[] pages = Pages;
        for (int page = 0; page < pages.Length; page++)
        {
            MatrixProducts.QuadraticForms(hermitian, pages[page], scratch.AsSpan(page * PageSize));
        }

        return scratch.AsSpan(0, Count);
    }

    private ComplexMatrix Page(int[] signatures)
    {
        ComplexMatrix filters = new(signatures.Length, Chips), filter = new(), page = new();
        for (int i = 0; i < signatures.Length; i++)
        {
            Space.Atoms(_format, signatures[i], 1, filter);
            filter.Row(0).CopyTo(filters.Row(i));
        }

        page.SetAdjoint(filters);
        return page;
    }
}
