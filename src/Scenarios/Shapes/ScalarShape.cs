using System.Globalization;
using System.Reflection;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Shapes;

internal enum ScalarKind
{
    Text,
    Flag,
    Word,
    Whole,
    Number,
    Quantity,
    Custom,
}

/// <summary>A single value, within the bounds of its key.</summary>
internal sealed class ScalarShape(ScalarKind kind, string name, KeyAttribute key, Func<string, object> parse) : Shape
{
    public ScalarKind Kind { get; } = kind;

    /// <summary>What messages and the key reference call it.</summary>
    public string Name { get; } = name;

    public KeyAttribute Key { get; } = key;

    public IReadOnlyList<string> Choices { get; private init; } = [];

    public Dimension? Dimension { get; private init; }

    /// <summary>The number that the bounds apply to.</summary>
    private Func<object, double>? Magnitude { get; init; }

    /// <summary>The bounds in words, such as "from 1 to 64"; empty if there are none.</summary>
    public string Range => (double.IsFinite(Key.Min), double.IsFinite(Key.Above), double.IsFinite(Key.Max)) switch
    {
        (true, _, true) => Key.Min == Key.Max ? $"exactly {Bound(Key.Min)}" : $"from {Bound(Key.Min)} to {Bound(Key.Max)}",
        (true, _, false) => $"at least {Bound(Key.Min)}",
        (_, true, true) => $"above {Bound(Key.Above)} and at most {Bound(Key.Max)}",
        (_, true, false) => $"above {Bound(Key.Above)}",
        (_, _, true) => $"at most {Bound(Key.Max)}",
        _ => "",
    };

    public static ScalarShape Create(Type type, KeyAttribute key)
    {
        if (type.IsEnum)
        {
            Enum[] members = [.. Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(value => (Enum)Enum.ToObject(type, value))];
            string[] words = [.. members.Select(Words.Of)];
            return new(ScalarKind.Word, "word", key, text => members[Words.Choose(text, words)]) { Choices = words };
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.String => new(ScalarKind.Text, "text", key, text => text),
            TypeCode.Boolean => new(ScalarKind.Flag, "flag", key, text => ParseFlag(text)) { Choices = ["true", "false"] },
            TypeCode.Int32 => new(ScalarKind.Whole, "whole number", key, text => ParseInt(text)) { Magnitude = value => (int)value },
            TypeCode.Int64 => new(ScalarKind.Whole, "whole number", key, text => Numbers.ParseWhole(text)) { Magnitude = value => (long)value },
            TypeCode.Double => new(ScalarKind.Number, "number", key, text => Numbers.Parse(text)) { Magnitude = value => (double)value },
            _ => (ScalarShape)typeof(ScalarShape)
                .GetMethod(type.GetInterface(typeof(IQuantity<>).Name) is null ? nameof(ForScalar) : nameof(ForQuantity), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(type)
                .Invoke(null, [key])!,
        };
    }

    /// <exception cref="InputException">The text is not such a value, or is out of bounds.</exception>
    public object Parse(string text)
    {
        object value = parse(Key.NoneIsZero && Words.Fold(text) == "none" ? "0" : text);
        return Magnitude?.Invoke(value) is not { } size || (size >= Key.Min && size > Key.Above && size <= Key.Max)
            ? value
            : throw new InputException($"{Words.Quote(text)} is out of range.", $"It must be {Range}.");
    }

    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        double number => Numbers.Format(number),
        Enum member => Words.Of(member),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static ScalarShape ForScalar<T>(KeyAttribute key)
        where T : IScalar<T> => new(ScalarKind.Custom, T.Kind, key, text => T.Parse(text));

    private static ScalarShape ForQuantity<T>(KeyAttribute key)
        where T : IQuantity<T>
    {
        Dimension dimension = key.Units == TimeUnits.Any || typeof(T) != typeof(Duration)
            ? T.Dimension
            : T.Dimension.Only(unit => key.Units.HasFlag((TimeUnits)unit.Basis));
        return new(ScalarKind.Quantity, dimension.Name, key, text => T.From(dimension.Parse(text)))
        {
            Dimension = dimension,
            Magnitude = value => ((T)value).Amount.Value,
        };
    }

    private static int ParseInt(string text) => Numbers.ParseWhole(text) is >= int.MinValue and <= int.MaxValue and var value
        ? (int)value
        : throw new InputException($"{Words.Quote(text)} is too large.", "Use a smaller value.");

    private static bool ParseFlag(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw new InputException($"{Words.Quote(text)} is neither true nor false.", "Write one of the two."),
    };

    private string Bound(double value) => Dimension is null || (value == 0 && Dimension.BareZero)
        ? Numbers.Format(value)
        : Dimension.Format(new Amount(value, Dimension.Units[0].Basis));
}
