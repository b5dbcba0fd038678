namespace NetSim.Scenarios.Keys;

/// <summary>A key's type that reads itself from one YAML value. Its <c>ToString</c> must give text that reads back equal.</summary>
internal interface IScalar<TSelf>
    where TSelf : IScalar<TSelf>
{
    /// <summary>What the key reference calls it, such as "octal number".</summary>
    static abstract string Kind { get; }

    /// <exception cref="Input.InputException">The text is not such a value.</exception>
    static abstract TSelf Parse(string text);
}
