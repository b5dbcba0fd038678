namespace NetSim.Scenarios.Units;

/// <summary>A unit, as a multiple of a base unit.</summary>
/// <param name="Basis">Which base unit. A dimension has several where no factor relates them, as seconds and slots.</param>
/// <param name="Aliases">Other spellings. Letter case is free.</param>
internal sealed record Unit(string Symbol, decimal Factor, int Basis, params string[] Aliases)
{
    /// <summary>Whether NetSim writes values in it, as well as reading them.</summary>
    public bool Printed { get; init; } = true;
}

/// <summary>A value in the base unit <paramref name="Basis"/> of its dimension.</summary>
internal readonly record struct Amount(double Value, int Basis = 0);

/// <summary>A key's type that is a number with a unit.</summary>
internal interface IQuantity<TSelf>
    where TSelf : IQuantity<TSelf>
{
    static abstract Dimension Dimension { get; }

    Amount Amount { get; }

    static abstract TSelf From(Amount amount);
}
