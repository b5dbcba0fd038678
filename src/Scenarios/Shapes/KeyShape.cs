using System.Reflection;

namespace NetSim.Scenarios.Shapes;

/// <summary>One key of a section.</summary>
internal sealed class KeyShape(string name, string property, Type type, KeyAttribute attribute)
{
    private readonly Lazy<Shape> _shape = new(() => Shape.Of(type, attribute));

    public string Name { get; } = name;

    public string Folded { get; } = Words.Fold(name);

    public string Property { get; } = property;

    public KeyAttribute Attribute { get; } = attribute;

    public bool IsSection { get; } = type.IsAssignableTo(typeof(Spec));

    public Shape Shape => _shape.Value;

    public required Func<Spec, object?> Get { get; init; }

    /// <summary>Returns the section with the key set. It may change the instance, so give it only one that nobody else holds.</summary>
    public required Func<Spec, object?, Spec> Set { get; init; }

    /// <summary>Whether <c>none</c> may stand for its absence.</summary>
    public Lazy<bool> Optional { get; init; } = new(false);

    public static KeyShape Of(PropertyInfo property)
    {
        KeyAttribute attribute = property.GetCustomAttribute<KeyAttribute>()!;
        return new KeyShape(attribute.Name ?? Words.Snake(property.Name), property.Name, property.PropertyType, attribute)
        {
            Get = property.GetValue,
            Set = (spec, value) =>
            {
                property.SetValue(spec, value);
                return spec;
            },
            Optional = new(() => !attribute.Required && new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable),
        };
    }

    /// <summary>Whether <c>none</c> is one of its own words.</summary>
    public bool HasNone => Shape switch
    {
        ScalarShape scalar => Attribute.NoneIsZero || scalar.Choices.Contains("none"),
        SectionShape section => section.Find("none") is not null,
        _ => false,
    };
}
