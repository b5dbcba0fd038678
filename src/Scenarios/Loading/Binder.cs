using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>Makes <see cref="Spec"/>s from elements and goes on after a mistake, so that all are reported at once.</summary>
internal sealed class Binder(Checks checks, Func<string, InputFile> open)
{
    /// <summary>Sweep points share most sections, which are bound and checked once.</summary>
    private readonly Dictionary<(Element, Shape, string Path), object?> _bound = [];

    /// <summary>The value, or null after a mistake.</summary>
    /// <param name="fallback">The key's default.</param>
    public object? Bind(Element element, Shape shape, Place place, object? fallback = null)
    {
        if (!_bound.TryGetValue((element, shape, place.Path), out object? value))
        {
            value = _bound[(element, shape, place.Path)] = shape switch
            {
                SectionShape section => BindSection(element, section, place, fallback),
                ListShape list => BindList(element, list, place),
                MapShape map => BindMap(element, map, place),
                _ => BindScalar(element, shape, element.At(place.Path)),
            };
        }

        return value;
    }

    private object? BindScalar(Element element, Shape shape, Place place)
    {
        if (element is not ScalarElement scalar)
        {
            string remedy = element is ListElement ? $"To try several, list them under 'sweep' as {place.Path}: [...]." : "Check the indentation of the lines below.";
            return Fail(place, $"This key takes one value, not a {(element is ListElement ? "list" : "section")}.", remedy);
        }

        try
        {
            return scalar.IsEmpty ? Fail(place, "This key has no value.", "Give it one, or remove the key.")
                : shape is ScalarShape value ? value.Parse(scalar.Text)
                : open(scalar.Text);
        }
        catch (InputException mistake)
        {
            return Fail(mistake.At(place), mistake.Message, mistake.Remedy);
        }
    }

    private object? BindList(Element element, ListShape shape, Place place)
    {
        object?[] items = element switch
        {
            ListElement list => [.. list.Items.Select((item, index) => Bind(item, shape.Item, item.At($"{place.Path}.{index}")))],
            ScalarElement { IsNone: true } when shape.Item is not ScalarShape { Kind: ScalarKind.Word } => [],
            _ => [Bind(element, shape.Item, place)],
        };
        return items.Contains(null) ? null : shape.Create(items);
    }

    private object? BindMap(Element element, MapShape shape, Place place)
    {
        if (element is not MapElement map)
        {
            return Fail(place, "This key takes names, each with its value.", "Write each as 'name: ...' on an indented line, without a dash.");
        }

        if (map.Entries.Count > Limits.Groups)
        {
            return Fail(place, $"There are {map.Entries.Count:N0} names here, and the limit is {Limits.Groups:N0}.", "Use groups with a count in place of many like nodes.");
        }

        object?[] items = [.. map.Entries.Select(entry => entry.Key.Length is > 0 and <= Limits.NameLength && !entry.Key.Any(char.IsControl)
            ? Bind(entry.Value, shape.Item, entry.At(place.Path))
            : Fail(new Place(entry.File, entry.Line, place.Path), $"{Words.Quote(entry.Key)} cannot be a name.", $"Use 1 to {Limits.NameLength} printable characters."))];
        return items.Contains(null) ? null : shape.Create(map.Entries.Select(entry => entry.Key), items);
    }

    private Spec? BindSection(Element element, SectionShape shape, Place place, object? fallback)
    {
        if (shape.Expand(element) is not { } map)
        {
            KeyHints.ReportNotASection(checks, shape, element, place);
            return null;
        }

        if (shape.VariantOf(map, fallback) is not { } variant)
        {
            KeyHints.ReportVariant(checks, shape, map, place);
            return null;
        }

        Spec spec = variant.Create();
        Dictionary<string, Place> given = [];
        HashSet<KeyShape> stated = [];
        List<string> misspelt = [];
        bool sound = true;
        foreach (Entry entry in map.Entries)
        {
            if (!sound && checks.Errors.Count >= Limits.Problems)
            {
                return null;
            }

            if (shape.IsDiscriminator(entry.Key))
            {
                sound &= ReferenceEquals(entry, map.Find(entry.Key)) || Repeated(entry, shape.Discriminator!, place);
                continue;
            }

            if (variant.Find(entry.Key) is not { } key)
            {
                misspelt.AddRange(KeyHints.ReportUnknown(checks, shape, variant, entry, place.Path) is { } meant ? [meant] : []);
                sound = false;
            }
            else if (!stated.Add(key))
            {
                sound = Repeated(entry, key.Name, place);
            }
            else
            {
                sound &= BindKey(ref spec, key, entry, place.Path, given);
            }
        }

        foreach (KeyShape key in variant.Keys.Where(key => key.Attribute.Required && !given.ContainsKey(key.Property)))
        {
            sound = false;
            if (!misspelt.Contains(key.Name))
            {
                Fail(place.Below(key.Name), "This key is missing.", $"Add it: {key.Attribute.Doc}");
            }
        }

        return sound ? Finish(spec, variant, place, given) : null;
    }

    private bool BindKey(ref Spec spec, KeyShape key, Entry entry, string parent, Dictionary<string, Place> given)
    {
        Place place = new Place(entry.File, entry.Line, parent).Below(key.Name);
        if (entry.Value is ScalarElement scalar && (scalar.IsNull || (scalar.IsNone && !key.HasNone && key.Optional.Value && !IsQuotedText(scalar, key))))
        {
            spec = scalar.IsNull ? spec : key.Set(spec, null);
            return true;
        }

        given[key.Property] = entry.Value is ScalarElement ? entry.Value.At(place.Path) : place;
        if (Bind(entry.Value, key.Shape, place, key.Get(spec)) is not { } value)
        {
            return false;
        }

        spec = key.Set(spec, value);
        return true;
    }

    /// <summary>Reports a key that comes again in another spelling. Always false.</summary>
    private bool Repeated(Entry entry, string key, Place section)
    {
        Fail(entry.At(section.Path), $"'{key}' is already set in this section.", "Keep one of the two.");
        return false;
    }

    private static bool IsQuotedText(ScalarElement scalar, KeyShape key) => scalar.Quoted && key.Shape is ScalarShape { Kind: ScalarKind.Text };

    /// <summary>Tells a section, and the default sections in it, where they are, and lets them check themselves.</summary>
    private Spec? Finish(Spec spec, Variant variant, Place place, Dictionary<string, Place> given)
    {
        spec = spec with { Origin = new SectionOrigin(place, given) };
        int errors = checks.ErrorCount;
        foreach (KeyShape key in variant.Keys)
        {
            if (key.IsSection && !given.ContainsKey(key.Property) && key.Get(spec) is Spec inner)
            {
                spec = key.Set(spec, Finish(inner, ((SectionShape)key.Shape).VariantOf(inner), place.Below(key.Name), []) ?? inner);
            }
        }

        variant.RunChecks(spec, checks);
        return checks.ErrorCount == errors ? spec : null;
    }

    private object? Fail(Place place, string message, string remedy)
    {
        checks.Error(place, message, remedy);
        return null;
    }
}
