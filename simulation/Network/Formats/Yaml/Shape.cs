using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>
/// How a record is written in a file. Its constructor's parameters are the keys that it needs, its other public properties
/// are those that it may have, and its derived types are its kinds. The reader, the writer, the columns of tables and the
/// JSON Schema all follow from this, so a new setting needs only its property.
/// </summary>
internal sealed class Shape
{
    public const string KindKey = "kind";

    /// <summary>The kind of a node that states none.</summary>
    public const string PlainKind = "station";

    /// <summary><c>offset: random</c> stands for <see cref="Flow.RandomOffset"/>, which has no key of its own.</summary>
    public const string RandomOffset = "random";

    private static readonly ConcurrentDictionary<Type, Shape> Known = [];

    private readonly ConstructorInfo constructor;
    private readonly Dictionary<string, Member> byKey;

    private Shape(Type type)
    {
        Type = type;
        Noun = type == typeof(PortSettings) ? "entry for ports" : type == typeof(ClockSettings) ? "entry for clocks"
            : type == typeof(OnOff) ? "entry for bursts"
            : Keys.Of(type.Name).Replace('-', ' ');
        constructor = type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(candidate => candidate.GetParameters().All(parameter => parameter.ParameterType != type))
            .MaxBy(candidate => (candidate.IsDefined(typeof(JsonConstructorAttribute)), candidate.IsPublic))!;
        var parameters = constructor.GetParameters().Select(parameter => Keys.Plain(parameter.Name!)).ToList();
        Members =
        [
            .. type.GetProperties()
                .Where(property => property.SetMethod is { IsPublic: true } && property.Name != nameof(Flow.RandomOffset))
                .Where(property => property.GetCustomAttribute<JsonIgnoreAttribute>() is not { Condition: JsonIgnoreCondition.Always })
                .Select(property => new Member(property, parameters.IndexOf(Keys.Plain(property.Name))))
                .OrderBy(member => member.IsRequired ? member.Position : int.MaxValue)
                .ThenBy(member => member.Property.DeclaringType == type)
                .ThenBy(member => member.Property.GetCustomAttribute<JsonPropertyOrderAttribute>()?.Order ?? 0)
                .ThenBy(member => member.Property.MetadataToken),
        ];
        byKey = Members.ToDictionary(member => Keys.Plain(member.Key));
        var derived = type.GetCustomAttributes<JsonDerivedTypeAttribute>(inherit: false).Where(kind => kind.DerivedType != type).ToList();
        Kinds = derived.Count == 0
            ? [] : [(PlainKind, type), .. derived.Select(kind => ((string)kind.TypeDiscriminator!, kind.DerivedType))];
    }

    public Type Type { get; }

    /// <summary>What messages call it, such as "access point".</summary>
    public string Noun { get; }

    public IReadOnlyList<Member> Members { get; }

    /// <summary>What <c>kind</c> may be; empty if there is no such key.</summary>
    public IReadOnlyList<(string Name, Type Type)> Kinds { get; }

    public Member? this[string key] => byKey.GetValueOrDefault(Keys.Plain(key));

    public static Shape Of(Type type) => Known.GetOrAdd(type, type => new Shape(type));

    /// <summary>A record with these values, and its defaults for the rest.</summary>
    public object Create(IReadOnlyDictionary<Member, object?> values)
    {
        object?[] arguments = new object?[constructor.GetParameters().Length];
        foreach (var member in Members.Where(member => member.IsRequired))
            arguments[member.Position] = values.GetValueOrDefault(member);
        object record = constructor.Invoke(arguments);
        foreach (var (member, value) in values.Where(pair => !pair.Key.IsRequired))
            member.Property.SetValue(record, value);
        return record;
    }
}
