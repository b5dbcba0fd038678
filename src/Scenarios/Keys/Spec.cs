using System.Text;

namespace NetSim.Scenarios.Keys;

/// <summary>A section of a scenario. Two are equal when their keys' values are, wherever they were written.</summary>
internal abstract record Spec
{
    /// <summary>Where the loader found this section. Null for one that was made in code.</summary>
    public SectionOrigin? Origin { get; init; }

    /// <summary>Whether the scenario states the key that <paramref name="property"/> (a <c>nameof</c>) stands for.</summary>
    public bool Given(string property) => Origin?.Given(property) ?? false;

    public virtual bool Equals(Spec? other) => other is not null && EqualityContract == other.EqualityContract;

    public override int GetHashCode() => EqualityContract.GetHashCode();

    protected virtual bool PrintMembers(StringBuilder builder) => false;
}
