using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>Makes records of elements. It carries on after a problem, so that all of them are reported at once.</summary>
internal sealed class Binder
{
    /// <summary>A file with this many problems is something else than a scenario, and is not read to its end.</summary>
    private const int MostProblems = 5_000;

    private static readonly string[] PlainKinds = ["node", "host", "end-station", "end-system", "device", "es"];

    private readonly List<Problem> problems = [];
    private readonly HashSet<Place> faulty = [];
    private readonly TraceFiles traces = new();

    public IReadOnlyList<Problem> Problems => problems;

    /// <summary>False once a part that others may refer to has been left out, after which checks would only mislead.</summary>
    public bool IsWhole { get; private set; } = true;

    public bool OpensFiles { get; init; } = true;

    public bool LostFlows { get; private set; }

    /// <summary>Whether a check's problem is no more than the result of a value that could not be read.</summary>
    public bool Explains(Problem problem) =>
        problem is { File: { } file, Line: { } line, Column: { } column } && faulty.Contains(new(file, line, column));

    /// <summary>The record; null if too much is wrong to make one.</summary>
    public object? Record(Type type, Element element)
    {
        object? record = element is Element.Mapping mapping
            ? Record(Shape.Of(type), mapping)
            : Report(element.At, $"{A(Shape.Of(type).Noun)} is written as keys and values, and this is {element.Description}. "
                + $"Write it like \"{{ {Shape.Of(type).Members[0].Key}: … }}\".");
        LostFlows |= record is null && type == typeof(Flow);
        IsWhole &= record is not null || type == typeof(Flow) || type == typeof(PortSettings);
        return record;
    }

    private object? Record(Shape family, Element.Mapping mapping)
    {
        if (KindOf(family, mapping) is not { } shape)
            return null;
        string label = Label(shape, mapping);
        int before = problems.Count;
        Dictionary<Member, object?> values = [];
        Dictionary<string, (int Line, int Column)> places = [];
        HashSet<string> seen = [];
        bool randomOffset = false;
        foreach (var (key, at, value) in mapping.Entries)
        {
            if (!seen.Add(Keys.Plain(key)))
            {
                Report(at, $"{label} has the key \"{key}\" twice. Remove one.");
            }
            else if (shape[key] is { } member)
            {
                if (value.At.File == mapping.At.File)
                    places[member.Property.Name] = (value.At.Line, value.At.Column);
                var fixedPart = member.IsOffset ? WithoutRandom(value) : null;
                randomOffset |= fixedPart is not null;
                if (TryValue(member, fixedPart ?? value, label, out object? read))
                    values[member] = read;
            }
            else if (family.Kinds.Count == 0 || !Keys.Same(key, Shape.KindKey))
            {
                Report(at, $"{label} has the key \"{key}\", {WhyUnknown(key, family, shape)}");
            }
        }
        foreach (var member in shape.Members.Where(member => member.IsRequired && !places.ContainsKey(member.Property.Name)))
        {
            if (!mapping.Entries.Any(entry => shape[entry.Key] is null && Spelling.Distance(entry.Key, member.Key) <= 1))
                Report(mapping.At, $"{label} has no \"{member.Key}\". Add it.");
        }
        if (problems.Count > before)
            faulty.Add(mapping.At);
        if (shape.Members.Any(member => member.IsRequired && member.Type == typeof(string) && !values.ContainsKey(member)))
            return null;

        object record = shape.Create(values);
        if (randomOffset)
            record = record is Telegram telegram ? telegram with { RandomOffset = true } : (Flow)record with { RandomOffset = true };
        if (record is IWritten written)
            new Origin(mapping.At.File, mapping.At.Line, mapping.At.Column, places).Mark(written);
        return record;
    }

    /// <summary>The fixed part of <c>random</c> or of <c>2 ms + random</c>; null for any other offset.</summary>
    private static Element.Scalar? WithoutRandom(Element offset) =>
        offset is Element.Scalar { Text: { } text } scalar && text.Split('+') is { Length: <= 2 } terms
            && Keys.Same(terms[^1], Shape.RandomOffset)
            ? scalar with { Text = terms.Length == 1 ? "0" : terms[0].Trim() }
            : null;

    private Shape? KindOf(Shape family, Element.Mapping mapping)
    {
        if (family.Kinds.Count == 0 || mapping[Shape.KindKey] is not { } written)
            return family;
        string name = (written as Element.Scalar)?.Text ?? "";
        if (PlainKinds.Any(plain => Keys.Same(plain, name)))
            return family;
        return family.Kinds.FirstOrDefault(kind => Keys.Same(kind.Name, name)).Type is { } type
            ? Shape.Of(type)
            : (Shape?)Report(written.At, $"{Label(family, mapping)} has kind {written.Description}, which is not known. "
                + Spelling.Suggest(name, family.Kinds.Select(kind => kind.Name)));
    }

    private bool TryValue(Member member, Element element, string label, out object? value)
    {
        bool empty = element is Element.Scalar { Text: null };
        bool none = empty || (member.Type != typeof(string) && element is Element.Scalar { Text: { } text } && Keys.Same(text, "none"));
        if (member.IsPaths)
            return (value = none ? null : Paths(element, label)) is not null || none;
        if (member.IsByPriority)
            return (value = none ? member.NewMap() : Map(member, element, label)) is not null;
        if (member.IsList && !(empty && member.IsRequired))
        {
            // One item may stand for a list of one, as in "to: b".
            var items = (element as Element.Sequence)?.Items ?? (empty || (none && member.IsNullable) ? [] : [element]);
            object?[] read = [.. items.Select(item => Item(member, item, label))];
            value = member.ListOf(read.OfType<object>());
            return member.Scalar is null || !read.Contains(null);
        }
        if (none && member.IsNullable && (member.Scalar is not null || !empty))
        {
            value = null;
            return true;
        }
        return (value = Item(member, element, label)) is not null;
    }

    private object? Paths(Element element, string label)
    {
        if (element is Element.Scalar { Text: { } word } && Keys.Same(word, FlowPaths.DisjointWord))
            return FlowPaths.Disjoint;
        var paths = (element as Element.Sequence)?.Items.Select(path =>
            (path as Element.Sequence)?.Items.Select(name => (name as Element.Scalar)?.Text?.Trim()).ToList()).ToList();
        return paths is [_, ..] && paths.TrueForAll(path => path?.Contains(null) == false)
            ? FlowPaths.Create([.. paths.Select(path => path!.OfType<string>().ToImmutableArray())])
            : Report(element.At,
                $"{label} has {element.Description} for \"paths\". Give \"disjoint\", or a list such as [[a, s1, b], [a, s2, b]].");
    }

    private object? Map(Member member, Element element, string label)
    {
        if (element is not Element.Mapping mapping)
        {
            return Report(element.At,
                $"{label} has {element.Description} for \"{member.Key}\". Give a value for each priority, as in \"{{ 0: …, 7: … }}\".");
        }
        int before = problems.Count;
        var map = member.NewMap();
        foreach (var (key, at, value) in mapping.Entries)
        {
            if (ScalarType.Of(typeof(int))!.Read(key).Value is not int priority)
                Report(at, $"{label} has the key \"{key}\" in \"{member.Key}\". Give a priority from 0 to 7, a colon and a space.");
            else if (map.Contains(priority))
                Report(at, $"{label} has the priority {priority} twice in \"{member.Key}\". Remove one.");
            else if (Item(member, value, label) is { } item)
                map[priority] = item;
        }
        return problems.Count == before ? map : null;
    }

    private object? Item(Member member, Element element, string label)
    {
        if (member.Type == typeof(TrafficTrace) && TableFile.Named(element) is { } named)
            return Record(typeof(TraceFile), named) is TraceFile file ? Trace(file, element.At) : null;
        if (member.Type == typeof(TimeDistribution) && element is Element.Scalar { Text: { } fixedTime })
        {
            return ScalarType.Of(typeof(Time))!.Read(fixedTime) is (Time time, _)
                ? TimeDistribution.FromTime(time)
                : Report(element.At, $"{label} has {member.Key} {element.Description}. Give a time, or a distribution such as "
                    + "\"{ distribution: exponential, mean: 1 ms }\".");
        }
        if (member.Scalar is null)
        {
            if (member.DefaultName is { } name && element is Element.Mapping mapping && mapping["name"] is null)
                element = mapping with { Entries = [.. mapping.Entries, new("name", mapping.At, new Element.Scalar(name, mapping.At))] };
            return Record(member.Type, element);
        }
        if (element is not Element.Scalar { Text: { } text })
            return Report(element.At, $"{label} has {element.Description} for \"{member.Key}\". Give one value.");
        var (value, fault) = member.Scalar.Read(text);
        return fault is null ? value : Report(element.At, $"{label} has {member.Key} {element.Description}, {fault}");
    }

    private TrafficTrace? Trace(TraceFile file, Place at)
    {
        try
        {
            if (OpensFiles)
                return traces.Read(file, at);
        }
        catch (InputException e)
        {
            problems.AddRange(e.Problems);
        }
        IsWhole = false;
        return null;
    }

    private static string WhyUnknown(string key, Shape family, Shape shape)
    {
        if (key.Split(':', 2) is [var name, var rest] && (shape[name] is not null || Keys.Same(name, Shape.KindKey)))
            return $"with no space after its colon. Write \"{name}: {rest}\".";
        if (family.Kinds.FirstOrDefault(kind => Shape.Of(kind.Type)[key] is not null).Name is { } owner)
            return $"which only {A(owner)} has. Remove it, or write \"kind: {owner}\".";
        var known = shape.Members.Select(member => member.Key);
        return $"which is not known. {Spelling.Suggest(key, family.Kinds.Count > 0 ? known.Append(Shape.KindKey) : known)}";
    }

    private static string Label(Shape shape, Element.Mapping mapping) =>
        (mapping["name"], mapping["from"], mapping["to"]) switch
        {
            _ when shape.Type == typeof(Scenario) => "the scenario",
            (Element.Scalar { Text: { } name }, _, _) => $"{shape.Noun} {name}",
            (_, Element.Scalar { Text: { } from }, Element.Scalar { Text: { } to }) => $"{shape.Noun} {from}–{to}",
            _ => $"the {shape.Noun}",
        };

    private static string A(string noun) => $"{("aeiou".Contains(noun[0], StringComparison.Ordinal) ? "an" : "a")} {noun}";

    /// <returns>Null, which stands for the value that could not be made.</returns>
    public object? Report(Place at, string message)
    {
        problems.Add(at.Problem(message));
        faulty.Add(at);
        return problems.Count < MostProblems ? null : throw new InputException([.. problems.Distinct()]);
    }
}
