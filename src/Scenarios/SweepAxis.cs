namespace NetSim.Scenarios;

/// <summary>A swept key and its values. One that <c>--set</c> has pinned keeps its column and has one value.</summary>
/// <param name="Key">Its dotted path, which names its column.</param>
/// <param name="Unit">The unit of its numbers; empty for plain numbers and words.</param>
internal sealed record SweepAxis(string Key, string Unit, IReadOnlyList<SweepValue> Values)
{
    /// <summary>Whether it steps together with an earlier key that tells the points apart by itself, so that a plot may leave it out.</summary>
    public bool Follows { get; init; }

    public bool IsNumeric => Values.All(value => value.Number is not null);
}

/// <param name="Text">The bare number or word.</param>
/// <param name="Number">The same as a number, if it is one.</param>
internal sealed record SweepValue(string Text, double? Number = null);
