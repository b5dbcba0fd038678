using System.Collections.Concurrent;
using System.Reflection;
using NetSim.Scenarios.Documents;

namespace NetSim.Scenarios.Shapes;

/// <summary>A <see cref="Spec"/> type: one set of keys, or several variants of which a word chooses one.</summary>
internal sealed class SectionShape : Shape
{
    private static readonly ConcurrentDictionary<Type, SectionShape> Known = new();

    private readonly Lock _registering = new();
    private volatile Variant[] _variants;

    private SectionShape(Type type)
    {
        Type = type;
        var choice = type.GetCustomAttribute<VariantsAttribute>();
        (Discriminator, DefaultWord) = (choice?.Key, choice?.Default);
        _variants = choice is null
            ? [new Variant(type, "", "")]
            : [.. from candidate in type.Assembly.GetTypes()
                  where candidate.IsSubclassOf(type)
                  let variant = candidate.GetCustomAttribute<VariantAttribute>()
                  where variant is not null
                  orderby variant.Word
                  select new Variant(candidate, variant.Word, variant.Doc)];
        BuiltIn = _variants;
    }

    public Type Type { get; }

    /// <summary>The key that chooses the variant, such as <c>type</c>; null if there is only one set of keys.</summary>
    public string? Discriminator { get; }

    public string? DefaultWord { get; }

    public IReadOnlyList<Variant> Variants => _variants;

    /// <summary>The variants without those that a library user has registered.</summary>
    public IReadOnlyList<Variant> BuiltIn { get; }

    public static SectionShape Of(Type type) => Known.GetOrAdd(type, key => new SectionShape(key));

    /// <summary>Adds a library user's variant. False if its word is taken.</summary>
    public bool TryRegister(Variant variant)
    {
        lock (_registering)
        {
            bool free = Find(variant.Word) is null;
            _variants = free ? [.. _variants, variant] : _variants;
            return free;
        }
    }

    public Variant? Find(string word)
    {
        string folded = Words.Fold(word);
        return _variants.FirstOrDefault(variant => variant.Folded == folded);
    }

    public Variant VariantOf(Spec spec) => _variants.First(variant => variant.Describes(spec));

    /// <summary>The variant that a section states, or else the default one; null if there is none or the word is unknown.</summary>
    /// <param name="fallback">The default value of the section's key.</param>
    public Variant? VariantOf(MapElement map, object? fallback) =>
        Discriminator is null ? _variants[0]
        : map.Find(Discriminator) is { } stated ? stated.Value is ScalarElement word ? Find(word.Text) : null
        : DefaultWord is not null ? Find(DefaultWord)
        : fallback is Spec spec ? VariantOf(spec)
        : null;

    public bool IsDiscriminator(string key) => Discriminator is not null && Words.Fold(key) == Words.Fold(Discriminator);

    /// <summary>A key of the given variant or, failing that, of any.</summary>
    public KeyShape? FindKey(string key, Variant? preferred) =>
        preferred?.Find(key) ?? _variants.Select(variant => variant.Find(key)).FirstOrDefault(found => found is not null);

    /// <summary>Writes a short form out: <c>none</c> as <c>{ type: none }</c>, <c>45 deg</c> as <c>{ value: 45 deg }</c>. Null if it is none.</summary>
    public MapElement? Expand(Element element)
    {
        switch (element)
        {
            case MapElement map:
                return map;
            case ScalarElement { IsEmpty: true } or ScalarElement { IsNull: true }:
                return Section();
            case ScalarElement word when Discriminator is not null && Find(word.Text) is not null:
                return Section((Discriminator, word));
        }

        foreach (Variant variant in _variants)
        {
            if (variant.Unfold(element) is { } entries)
            {
                return Section(Discriminator is null ? entries : [(Discriminator, new ScalarElement(variant.Word, file: element.File, line: element.Line)), .. entries]);
            }
        }

        return Discriminator is not null && element is ScalarElement ? Section((Discriminator, element)) : null;

        MapElement Section(params (string Key, Element Value)[] entries) =>
            new([.. entries.Select(entry => new Entry(entry.Key, entry.Value, element.File, element.Line))], element.File, element.Line);
    }
}
