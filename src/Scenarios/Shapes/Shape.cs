using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Shapes;

/// <summary>What a key may hold. The binder, the printers, the schema and the key reference all work from shapes.</summary>
internal abstract class Shape
{
    public static Shape Of(Type type, KeyAttribute key)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        Type? generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return generic == typeof(ValueList<>) ? new ListShape(type, Of(type.GenericTypeArguments[0], key))
            : generic == typeof(NameMap<>) ? new MapShape(type, Of(type.GenericTypeArguments[0], key))
            : type.IsAssignableTo(typeof(Spec)) ? SectionShape.Of(type)
            : type == typeof(InputFile) ? new FileShape()
            : ScalarShape.Create(type, key);
    }
}

internal sealed class FileShape : Shape;

internal sealed class ListShape(Type type, Shape item) : Shape
{
    public Shape Item { get; } = item;

    public object Create(IReadOnlyList<object?> items) => CreateList(type.GenericTypeArguments[0], items);

    public static object CreateList(Type itemType, IReadOnlyList<object?> items)
    {
        var array = Array.CreateInstance(itemType, items.Count);
        for (int index = 0; index < items.Count; index++)
        {
            array.SetValue(items[index], index);
        }

        return Activator.CreateInstance(typeof(ValueList<>).MakeGenericType(itemType), [array])!;
    }
}

internal sealed class MapShape(Type type, Shape item) : Shape
{
    public Shape Item { get; } = item;

    public object Create(IEnumerable<string> names, IReadOnlyList<object?> items) =>
        Activator.CreateInstance(type, new ValueList<string>(names), ListShape.CreateList(type.GenericTypeArguments[0], items))!;
}
