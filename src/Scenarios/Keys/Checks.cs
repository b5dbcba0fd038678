using System.Reflection;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Keys;

/// <summary>Collects what is wrong with a scenario. Messages and remedies are whole sentences; repeats are dropped.</summary>
internal sealed class Checks
{
    private readonly List<Problem> _errors = [];
    private readonly List<Problem> _warnings = [];
    private readonly HashSet<Problem> _seen = [];

    public IReadOnlyList<Problem> Errors => _errors;

    public IReadOnlyList<Problem> Warnings => _warnings;

    /// <summary>Counts repeats too, so compare it before and after a step to see whether that step failed.</summary>
    public int ErrorCount { get; private set; }

    /// <param name="spec">The section that is wrong.</param>
    /// <param name="property">The <c>nameof</c> of its key, given or not; null for the section as a whole.</param>
    public void Error(Spec spec, string? property, string message, string remedy) => Error(PlaceOf(spec, property), message, remedy);

    public void Error(Place place, string message, string remedy)
    {
        ErrorCount++;
        Add(_errors, new Problem(place, message, remedy));
    }

    public void Warn(Spec spec, string? property, string message, string remedy) =>
        Add(_warnings, new Problem(PlaceOf(spec, property), message, remedy));

    /// <summary>Says that keys do not apply here: an error for each that is given, and the resolved scenario leaves them out.</summary>
    /// <param name="where">Completes "This key does not apply ...", as in "to a base station".</param>
    public void Refuse(Spec spec, string where, params ReadOnlySpan<string> properties)
    {
        foreach (string property in properties)
        {
            spec.Origin?.MarkInapplicable(property);
            if (spec.Given(property))
            {
                Error(spec, property, $"This key does not apply {where}.", "Remove it.");
            }
        }
    }

    /// <summary>Runs a file's reader. Its <see cref="InputException"/> becomes an error at that file's line, and the result null.</summary>
    public T? Read<T>(Spec spec, string property, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException mistake)
        {
            Error(mistake.At(PlaceOf(spec, property)), mistake.Message, mistake.Remedy);
            return null;
        }
    }

    public static Place PlaceOf(Spec spec, string? property)
    {
        Place section = spec.Origin?.Place ?? new Place("", 0, "");
        if (property is null)
        {
            return section;
        }

        return spec.Origin?.Of(property)
            ?? section.Below(spec.GetType().GetProperty(property)?.GetCustomAttribute<KeyAttribute>()?.Name ?? Words.Snake(property));
    }

    private void Add(List<Problem> list, Problem problem)
    {
        if (_seen.Add(problem))
        {
            list.Add(problem);
        }
    }
}
