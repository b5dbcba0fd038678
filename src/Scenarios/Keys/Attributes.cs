namespace NetSim.Scenarios.Keys;

/// <summary>
/// Makes an init property of a <see cref="Spec"/> a scenario key. Its name is the property's in snake case and its default
/// is the initializer's value. A nullable property is null where the key is absent or <c>none</c>.
/// </summary>
/// <param name="doc">A sentence for the key reference and the JSON Schema.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeyAttribute(string doc) : Attribute
{
    public string Doc { get; } = doc;

    /// <summary>The key's name, where snake case of the property's name is not it.</summary>
    public string? Name { get; set; }

    public bool Required { get; set; }

    /// <summary>The least value allowed, in the quantity's base unit. On a list it bounds each item.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The value must be greater than this.</summary>
    public double Above { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>The units that a <see cref="Duration"/> may be given in.</summary>
    public TimeUnits Units { get; set; } = TimeUnits.Any;

    /// <summary>For a count: <c>none</c> means 0, and not that the key is absent.</summary>
    public bool NoneIsZero { get; set; }

    /// <summary>A value or list written in place of the whole section goes to this key. Several such keys share a list, in order.</summary>
    public bool Shorthand { get; set; }
}

/// <summary>Marks an abstract <see cref="Spec"/> whose concrete type is chosen by the word under <paramref name="key"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class VariantsAttribute(string key) : Attribute
{
    public string Key { get; } = key;

    /// <summary>The variant taken when the key is absent. Without one the key is required.</summary>
    public string? Default { get; set; }
}

/// <summary>Names one concrete type of a section that is marked with <see cref="VariantsAttribute"/>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class VariantAttribute(string word, string doc) : Attribute
{
    public string Word { get; } = word;

    public string Doc { get; } = doc;
}

/// <summary>The word for an enum member, where kebab case of its name is not it.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class WordAttribute(string word) : Attribute
{
    public string Word { get; } = word;
}

/// <summary>
/// Marks a public method of a <see cref="Spec"/> that takes a <see cref="Checks"/>. The loader calls it once the section's
/// keys have all been read without a mistake.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CheckAttribute : Attribute;
