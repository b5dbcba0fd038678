using System.Reflection;
using NetSim.Scenarios.Documents;

namespace NetSim.Scenarios.Shapes;

/// <summary>One concrete kind of section and its keys. They are looked up only when first needed, which keeps start-up short.</summary>
internal sealed class Variant
{
    private readonly Lazy<KeyShape[]> _keys;
    private readonly Lazy<MethodInfo[]> _checks;

    public Variant(Type type, string word, string doc)
        : this(type, word, doc, () => (Spec)Activator.CreateInstance(type)!, spec => spec.GetType() == type, () => KeysOf(type))
    {
    }

    public Variant(Type type, string word, string doc, Func<Spec> create, Func<Spec, bool> describes, Func<KeyShape[]> keys)
    {
        (Word, Folded, Doc, Create, Describes) = (word, Words.Fold(word), doc, create, describes);
        _keys = new(keys);
        _checks = new(() => [.. InOrder(type.GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)).Where(method => method.IsDefined(typeof(CheckAttribute)))]);
    }

    public string Word { get; }

    public string Folded { get; }

    public string Doc { get; }

    /// <summary>Makes a section with every key at its default.</summary>
    public Func<Spec> Create { get; }

    public Func<Spec, bool> Describes { get; }

    public IReadOnlyList<KeyShape> Keys => _keys.Value;

    /// <summary>The key that takes a value or list written in place of the section, if there is just one.</summary>
    public KeyShape? Shorthand => Shorthands is [var only] ? only : null;

    public KeyShape[] Shorthands => [.. Keys.Where(key => key.Attribute.Shorthand)];

    /// <summary>The keys and values that a short form stands for; null if it is no short form of this variant.</summary>
    public (string Key, Element Value)[]? Unfold(Element element) => (Shorthands, element) switch
    {
        ([{ Shape: not ListShape } key], ScalarElement) => [(key.Name, element)],
        ([{ Shape: ListShape { Item: var item } } key], ListElement list) when list.Depth > 1 || item is not SectionShape { Discriminator: null } => [(key.Name, element)],
        ({ Length: > 1 } keys, ListElement { Depth: 1 } list) when list.Items.Count == keys.Length => [.. keys.Select(key => key.Name).Zip(list.Items)],
        _ => null,
    };

    public KeyShape? Find(string key)
    {
        string folded = Words.Fold(key);
        return Keys.FirstOrDefault(known => known.Folded == folded);
    }

    public void RunChecks(Spec spec, Checks checks)
    {
        foreach (MethodInfo check in _checks.Value)
        {
            check.Invoke(spec, BindingFlags.DoNotWrapExceptions, null, [checks], null);
        }
    }

    private static KeyShape[] KeysOf(Type type) =>
        [.. InOrder(type.GetProperties()).Where(property => property.IsDefined(typeof(KeyAttribute))).Select(KeyShape.Of)];

    /// <summary>Inherited members first, and then as they are declared.</summary>
    private static IEnumerable<T> InOrder<T>(T[] members)
        where T : MemberInfo => members.OrderBy(member => Generation(member.DeclaringType)).ThenBy(member => member.MetadataToken);

    private static int Generation(Type? type) => type is null ? 0 : 1 + Generation(type.BaseType);
}
