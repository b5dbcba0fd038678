using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Keys;

/// <summary>A quantity that is fixed (<c>45 deg</c>), uniform (<c>{ min, max }</c>) or Gaussian (<c>{ mean, std }</c>).</summary>
internal sealed record Drawn<T> : Spec
    where T : struct, IQuantity<T>
{
    [Key("A fixed value, which may also be written in place of this section.", Shorthand = true)]
    public T? Value { get; init; }

    [Key("The lower end of a uniform distribution.")]
    public T? Min { get; init; }

    [Key("The upper end of a uniform distribution.")]
    public T? Max { get; init; }

    [Key("The mean of a Gaussian distribution; zero if absent.")]
    public T? Mean { get; init; }

    [Key("The standard deviation of a Gaussian distribution.", Min = 0)]
    public T? Std { get; init; }

    /// <param name="resolve">Turns the quantity into the unit that the caller wants.</param>
    public double Draw(ref RandomStream random, Func<T, double> resolve) => this switch
    {
        { Min: { } min, Max: { } max } => resolve(min) + ((resolve(max) - resolve(min)) * random.NextDouble()),
        { Std: { } std } => (Mean is { } mean ? resolve(mean) : 0) + (resolve(std) * random.NextGaussian()),
        _ => resolve(Value.GetValueOrDefault()),
    };

    [Check]
    public void CheckForm(Checks checks)
    {
        bool isFixed = Value is not null, uniform = Min is not null || Max is not null, gaussian = Mean is not null || Std is not null;
        if ((isFixed, uniform, gaussian) is not ((true, false, false) or (false, true, false) or (false, false, true))
            || (uniform && (Min is null || Max is null))
            || (gaussian && Std is null))
        {
            checks.Error(this, null, "This is neither a value nor one whole distribution.", "Write a value, { min: ..., max: ... } or { mean: ..., std: ... }.");
        }
        else if (Min is { } min && Max is { } max && min.Amount.Basis == max.Amount.Basis && min.Amount.Value > max.Amount.Value)
        {
            checks.Error(this, nameof(Max), $"{max} is less than the minimum, {min}.", "Swap the two.");
        }
    }
}
