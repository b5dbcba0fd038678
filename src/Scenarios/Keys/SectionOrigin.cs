namespace NetSim.Scenarios.Keys;

/// <summary>A line of a file or, with line 0, a whole file or a command-line option; and the dotted path of the key there.</summary>
internal readonly record struct Place(string File, int Line, string Path)
{
    public Place Below(string key) => this with { Path = Path.Length == 0 ? key : $"{Path}.{key}" };
}

/// <summary>Where a section and each of its stated keys were written.</summary>
internal sealed class SectionOrigin(Place place, IReadOnlyDictionary<string, Place> given)
{
    private readonly Dictionary<string, bool> _applies = [];

    public Place Place { get; } = place;

    public Place? Of(string property) => given.TryGetValue(property, out Place found) ? found : null;

    public bool Given(string property)
    {
        lock (_applies)
        {
            _applies.TryAdd(property, true);
        }

        return given.ContainsKey(property);
    }

    public void MarkInapplicable(string property)
    {
        lock (_applies)
        {
            _applies[property] = false;
        }
    }

    /// <summary>The properties of which anything asked if they were given, so that stating their defaults could change the scenario.</summary>
    public string[] Asked()
    {
        lock (_applies)
        {
            return [.. _applies.Keys];
        }
    }

    public bool Applies(string property)
    {
        lock (_applies)
        {
            return _applies.GetValueOrDefault(property, true);
        }
    }
}
