using System.Collections;

namespace NetSim.Scenarios.Keys;

/// <summary>A <see cref="NameMap{T}"/> of any type.</summary>
internal interface INameMap
{
    IEnumerable<(string Name, object? Value)> Entries { get; }
}

/// <summary>Values under names that the user chooses, in the order of the file. Names are matched in any letter case.</summary>
internal sealed record NameMap<T>(ValueList<string> Names, ValueList<T> Values) : IReadOnlyList<(string Name, T Value)>, INameMap
{
    public NameMap()
        : this([], [])
    {
    }

    public int Count => Names.Count;

    IEnumerable<(string Name, object? Value)> INameMap.Entries => this.Select(entry => (entry.Name, (object?)entry.Value));

    public (string Name, T Value) this[int index] => (Names[index], Values[index]);

    /// <summary>The position of a name, or -1.</summary>
    public int IndexOf(string name)
    {
        for (int index = 0; index < Count; index++)
        {
            if (string.Equals(Names[index], name, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        return -1;
    }

    public IEnumerator<(string Name, T Value)> GetEnumerator() => Names.Zip(Values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
