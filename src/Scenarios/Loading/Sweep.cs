using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>A swept key as the loader holds it.</summary>
/// <param name="Entry">Its entry under <c>sweep</c>. Keys that share one step together.</param>
/// <param name="Declared">Its values before any <c>--set</c>.</param>
/// <param name="Values">The values that are run.</param>
internal sealed record SweptKey(KeyPath Path, Entry Entry, IReadOnlyList<Element> Declared, IReadOnlyList<Element> Values);

/// <summary>A scenario's document with its sweep and the command line's overrides, from which the points' documents are made.</summary>
internal sealed class Sweep
{
    public const string Key = "sweep";

    public const string Doc = "Keys, by their dotted paths, each with a list or a range of values. Every combination is run. Paths joined by commas step together through a list of rows.";

    private readonly Checks _checks;
    private readonly Binder _binder;
    private readonly List<SweptKey> _keys = [];

    /// <summary>Overrides inside a section that is swept whole. They are applied to each of its values.</summary>
    private readonly List<(KeyPath Path, Element Value)> _inner = [];

    public Sweep(MapElement document, IEnumerable<Entry> overrides, Binder binder, Checks checks)
    {
        (_checks, _binder) = (checks, binder);
        Element? section = document.Find(Key)?.Value;
        Base = document.Without(entry => entry.Folded == Key);

        List<(KeyPath Path, Element Value)> set = [];
        List<Entry> added = [];
        foreach (Entry entry in overrides)
        {
            if (entry.Folded == Key)
            {
                (section, added) = (entry.Value, []);
            }
            else if (entry.Key.StartsWith($"{Key}.", StringComparison.OrdinalIgnoreCase))
            {
                added.Add(new Entry(entry.Key[(Key.Length + 1)..], entry.Value, entry.File));
            }
            else
            {
                Guard(entry.At(""), () =>
                {
                    var path = KeyPath.Resolve(entry.Key, Base);
                    Base = path.Set(Base, entry.Value);
                    set.Add((path, entry.Value));
                });
            }
        }

        ReadSection(section);
        set.ForEach(each => Pin(each.Path, each.Value));
        added.ForEach(entry => Guard(entry.At(Key), () => Add(entry, replace: true)));
        _keys = [.. _keys.GroupBy<SweptKey, Entry>(key => key.Entry, ReferenceEqualityComparer.Instance).SelectMany(keys => WithoutRepeatedRows([.. keys]))];
        Axes = [.. _keys.Select(key => SweepLabels.Axis(key.Path, key.Values, key.Declared))];
        Axes = [.. Axes.Select((axis, key) => axis with { Follows = LeaderOf(key) < key && Axes[LeaderOf(key)].Values is var values && values.Distinct().Count() == values.Count })];
        CheckValues(section?.At(Key) ?? added.FirstOrDefault()?.At(Key) ?? default);
    }

    /// <summary>The document with the overrides, and without its sweep.</summary>
    public MapElement Base { get; private set; }

    public IReadOnlyList<SweptKey> Keys => _keys;

    public IReadOnlyList<SweepAxis> Axes { get; }

    public int Count { get; private set; } = 1;

    /// <summary>Which value each key has at a point. The last key changes fastest.</summary>
    public int[] Choices(int point)
    {
        int[] choices = new int[_keys.Count];
        for (int key = _keys.Count - 1; key >= 0; key--)
        {
            choices[key] = point % _keys[key].Values.Count;
            point /= LeaderOf(key) == key ? _keys[key].Values.Count : 1;
        }

        return choices;
    }

    public MapElement Document(int[] choices)
    {
        MapElement document = Base;
        var settings = _keys.Select((key, index) => (key.Path, key.Values[choices[index]], key.Declared)).Concat(_inner.Select(each => (each.Path, each.Value, (IReadOnlyList<Element>)[])));
        foreach ((KeyPath path, Element value, IReadOnlyList<Element> rivals) in settings.OrderBy(each => each.Path.Order))
        {
            Guard(value.At(path.ToString()), () => document = path.Set(document, value, rivals));
        }

        return document;
    }

    /// <summary>The sweep as the resolved scenario lists it: the values that are run, with the overrides inside them.</summary>
    public IEnumerable<Entry> Resolved() => _keys.Index().GroupBy(key => LeaderOf(key.Index), key => key.Item).Select(linked => new Entry(
        string.Join(", ", linked.Select(key => key.Path)),
        linked.ToArray() switch
        {
            [{ Entry.Value: MapElement range } key] when key.Values == key.Declared => range,
            [var key] => new ListElement([.. key.Values.Select(value => WithOverrides(key, value))]),
            var keys => new ListElement([.. Enumerable.Range(0, keys[0].Values.Count).Select(row => new ListElement([.. keys.Select(key => WithOverrides(key, key.Values[row]))]))]),
        }));

    /// <summary>Pinning or removing keys may leave rows alike, and a single pinned key always does.</summary>
    private static IEnumerable<SweptKey> WithoutRepeatedRows(SweptKey[] linked)
    {
        if (linked.All(key => key.Values == key.Declared) && linked.Length == linked[0].Entry.Key.Split(',').Length)
        {
            return linked;
        }

        int[] rows = [.. Enumerable.Range(0, linked[0].Values.Count).DistinctBy(row => new ValueList<string>(linked.Select(key => key.Values[row].ToString())))];
        return linked.Select(key => key with { Values = [.. rows.Select(row => key.Values[row])] });
    }

    /// <summary>The first of the keys that step together with this one.</summary>
    private int LeaderOf(int key) => _keys.FindIndex(other => ReferenceEquals(other.Entry, _keys[key].Entry));

    private Element WithOverrides(SweptKey key, Element value) => _inner.Where(each => key.Path.Covers(each.Path)).ToArray() is [_, ..] inside
        ? key.Path.Find(inside.Aggregate(key.Path.Set(Base, value), (document, each) => each.Path.Set(document, each.Value)))!
        : value;

    private void ReadSection(Element? section)
    {
        if (section is MapElement { Entries.Count: <= Limits.SweptKeys } map)
        {
            foreach (Entry entry in map.Entries)
            {
                Guard(entry.At(Key), () => Add(entry, replace: false));
            }
        }
        else if (section is not (null or ScalarElement { IsEmpty: true } or ScalarElement { IsNull: true } or ScalarElement { IsNone: true }))
        {
            _checks.Error(section.At(Key), $"A sweep is a section of up to {Limits.SweptKeys} dotted paths.", "Write each as in 'channel.esn0: [5 dB, 10 dB]', without a dash.");
        }
    }

    private void Add(Entry entry, bool replace)
    {
        KeyPath[] paths = [.. entry.Key.Split(',').Take(Limits.SweptKeys + 1).Select(path => KeyPath.Resolve(path, Base))];
        if (ValuesOf(entry, paths[0], linked: paths.Length > 1) is not { } rows)
        {
            return;
        }

        if (paths.Length > 1 && rows.FirstOrDefault(row => (row as ListElement)?.Items.Count != paths.Length) is { } wrong)
        {
            throw new InputException($"{Words.Quote(wrong.ToString())} is not a row of {paths.Length} values.", "Give a list of rows, each with a value for each path, as in [[1, 2], [3, 4]].");
        }

        foreach ((int column, KeyPath path) in paths.Index())
        {
            IReadOnlyList<Element> values = paths.Length == 1 ? rows : [.. rows.Select(row => ((ListElement)row).Items[column])];
            int earlier = _keys.FindIndex(key => key.Path.ToString() == path.ToString());
            if (earlier < 0)
            {
                _keys.Add(_keys.Count < Limits.SweptKeys
                    ? new SweptKey(path, entry, values, values)
                    : throw new InputException($"More than {Limits.SweptKeys} keys are swept, which is the limit.", "Sweep whole sections instead."));
            }
            else
            {
                _keys[earlier] = replace ? new SweptKey(path, entry, values, values) : throw new InputException($"{path} is already swept.", "Keep one of the two.");
            }
        }
    }

    private IReadOnlyList<Element>? ValuesOf(Entry entry, KeyPath path, bool linked)
    {
        switch (entry.Value)
        {
            case ListElement { Items.Count: 0 } or ScalarElement { IsEmpty: true }:
                throw new InputException("There are no values to sweep.", "List some, as in [1, 2, 4], or remove the key.");
            case ListElement { Items.Count: > Limits.SweepPoints }:
                throw new InputException($"There are more than {Limits.SweepPoints:N0} values, which is the limit on sweep points.", "List fewer.");
            case ListElement list:
                return list.Items;
            case var _ when linked:
                return [entry.Value];
            case MapElement when SweepLabels.ScalarIn(path.Shape) is { Kind: ScalarKind.Whole or ScalarKind.Number or ScalarKind.Quantity } shape:
                var range = (SweepRange?)_binder.Bind(entry.Value, SectionShape.Of(typeof(SweepRange)), entry.At(Key));
                return range is null ? null : [.. range.Values(shape, entry.Value)];
            case MapElement:
                throw new InputException($"{path} is not a number, so it takes a list of values.", "Write the values in [ ]; name a key inside a section by its whole dotted path.");
            default:
                return [entry.Value];
        }
    }

    private void Pin(KeyPath path, Element value)
    {
        _keys.RemoveAll(key => path.Covers(key.Path) && !key.Path.Covers(path) && (value is not MapElement || key.Path.Find(Base) is not null));
        _inner.RemoveAll(each => path.Covers(each.Path));
        for (int index = 0; index < _keys.Count; index++)
        {
            if (_keys[index].Path.Covers(path) && path.Covers(_keys[index].Path))
            {
                _keys[index] = _keys[index] with { Values = [.. _keys[index].Values.Select(_ => value)] };
                Base = path.Set(Base, value, _keys[index].Declared);
            }
            else if (_keys[index].Path.Covers(path))
            {
                _inner.Add((path, value));
            }
        }
    }

    private void CheckValues(Place section)
    {
        double count = 1;
        foreach (IGrouping<int, SweepAxis> linked in Axes.Index().GroupBy(axis => LeaderOf(axis.Index), axis => axis.Item))
        {
            SweptKey leader = _keys[linked.Key];
            count *= leader.Values.Count;
            if (Enumerable.Range(0, leader.Values.Count).CountBy(row => string.Join(", ", linked.Select(axis => axis.Values[row].Text))).FirstOrDefault(same => same.Value > 1).Key is { } repeated)
            {
                _checks.Error(leader.Entry.At(Key), $"The value {Words.Quote(repeated)} comes twice.", "Keep one; to run more of it, raise run.replications.");
            }
        }

        if (count > Limits.SweepPoints)
        {
            _checks.Error(section, $"The sweep has {count:N0} points, and the limit is {Limits.SweepPoints:N0}.", "Sweep fewer values, or split the study into several runs.");
        }

        Count = count > Limits.SweepPoints ? 1 : (int)count;
    }

    private void Guard(Place place, Action action)
    {
        try
        {
            action();
        }
        catch (InputException mistake)
        {
            _checks.Error(mistake.At(place), mistake.Message, mistake.Remedy);
        }
    }
}
