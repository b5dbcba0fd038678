using System.Buffers;
using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using MemoryPack;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Phy.Numerics;

namespace NetSim.Actors.Tests.Cluster;

/// <summary>Fills and compares messages field by field, by reflection, so that a new member or case is covered without a change here.</summary>
public sealed class WireTests
{
    private int _next;

    public static TheoryData<byte> Tags => [.. Wire.Types.Keys.Order()];

    [Theory]
    [MemberData(nameof(Tags))]
    public void Every_member_of_every_message_survives(byte tag)
    {
        object message = Make(Wire.Types[tag]);
        Assert.Equal(Describe(message, ""), Describe(Wire.Read(Bytes(message)), ""));
    }

    [Fact]
    public void The_greetings_keep_the_form_by_which_other_versions_know_them()
    {
        Assert.Equal("0101FEFFFFFF0100000031", Convert.ToHexString(Bytes(new Poll("1"))));
        Assert.Equal("0202FEFFFFFF0100000031FEFFFFFF0100000061", Convert.ToHexString(Bytes(new Hello("1", "a"))));
    }

    [Fact]
    public void What_has_no_tag_or_is_cut_short_is_refused()
    {
        Assert.Throws<InvalidOperationException>(() => Bytes("text"));
        Assert.Throws<InvalidDataException>(() => Wire.Read([200, 0]));
        byte[] whole = Bytes(Make(typeof(DetectForPeer)));
        Assert.All(Enumerable.Range(0, whole.Length / 50), cut => Assert.Throws<InvalidDataException>(() => Wire.Read(whole.AsSpan(0, 50 * cut))));
    }

    private static byte[] Bytes(object message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Wire.Write(message, bytes);
        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>All but those of properties that say outright that they stay behind.</summary>
    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null
        ? []
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Where(field => type.GetProperty(field.Name.Split('>')[0].TrimStart('<'))?.IsDefined(typeof(MemoryPackIgnoreAttribute)) != true)
            .Concat(Fields(type.BaseType));

    private static Type[] Cases(Type type) => type.IsAbstract ? [.. type.Assembly.GetTypes().Where(each => !each.IsAbstract && type.IsAssignableFrom(each))] : [type, type];

    private static IEnumerable<string> Describe(object? value, string path) => value switch
    {
        null or string or Enum => [$"{path} = {value}"],
        _ when value.GetType().IsPrimitive => [$"{path} = {value}"],
        ComplexBuffer buffer => Describe(new[] { buffer.Re.ToArray(), buffer.Im.ToArray() }, path),
        IEnumerable items => items.Cast<object>().SelectMany((item, index) => Describe(item, $"{path}[{index}]")),
        _ => Fields(value.GetType()).SelectMany(field => Describe(field.GetValue(value), $"{path}/{field.Name}")).Prepend($"{path} is {value.GetType().Name}"),
    };

    /// <summary>No field is left at its default, and a collection holds every case of its element.</summary>
    private object Make(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? (type.IsAbstract ? Cases(type)[^1] : type);
        _next = (_next % 100) + 1;
        if (type.IsEnum || type.IsPrimitive || type == typeof(string))
        {
            return type.IsEnum ? Enum.GetValues(type).Cast<object>().Last() : Convert.ChangeType(_next, type, null);
        }

        if (type == typeof(ComplexBuffer))
        {
            ComplexBuffer buffer = _next % 2 == 0 ? new(3) : ComplexBuffer.Rent(3);
            buffer.Re.Fill(_next);
            buffer.Im.Fill(-_next);
            return buffer;
        }

        if (type.IsArray || typeof(IList).IsAssignableFrom(type))
        {
            Type element = type.GetElementType() ?? type.GenericTypeArguments[0];
            object[] values = [.. Cases(element).Select(Make)];
            var array = Array.CreateInstance(element, values.Length);
            Array.Copy(values, array, values.Length);
            return type.IsArray ? array : Activator.CreateInstance(type, [array])!;
        }

        if (typeof(IDictionary).IsAssignableFrom(type))
        {
            var map = (IDictionary)Activator.CreateInstance(type)!;
            map.Add(Make(type.GenericTypeArguments[0]), Make(type.GenericTypeArguments[1]));
            return map;
        }

        object made = RuntimeHelpers.GetUninitializedObject(type);
        foreach (FieldInfo field in Fields(type))
        {
            field.SetValue(made, Make(field.FieldType));
        }

        return made;
    }
}
