using System.Collections;
using System.Collections.Immutable;
using System.Reflection;

namespace TrainNetLab;

/// <summary>One key of a <see cref="Shape"/>.</summary>
internal sealed class Member
{
    public Member(PropertyInfo property, int position)
    {
        (Property, Position, Key) = (property, position, Keys.Of(property.Name));
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        IsNullable = new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;
        IsByPriority = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>);
        IsList = !IsByPriority && type.IsGenericType && type.IsAssignableTo(typeof(IEnumerable));
        Type = IsList || IsByPriority ? type.GetGenericArguments()[^1] : type;
        Scalar = ScalarType.Of(Type);
    }

    public string Key { get; }

    public PropertyInfo Property { get; }

    /// <summary>Its place among the constructor's parameters; negative if it is not one.</summary>
    public int Position { get; }

    public bool IsRequired => Position >= 0;

    public bool IsNullable { get; }

    public bool IsList { get; }

    /// <summary>Whether it gives a value for each of some priorities, as in <c>{ 0: 32 kB, 7: 8 kB }</c>.</summary>
    public bool IsByPriority { get; }

    /// <summary>The type of the value, or of each of several.</summary>
    public Type Type { get; }

    /// <summary>How such a value is spelled; null for a record.</summary>
    public ScalarType? Scalar { get; }

    public bool IsOffset =>
        Property.Name == nameof(Flow.Offset) && Property.DeclaringType!.GetProperty(nameof(Flow.RandomOffset)) is not null;

    /// <summary>Whether it is a list of lists of names, or the word <c>disjoint</c>.</summary>
    public bool IsPaths => Type == typeof(FlowPaths);

    /// <summary>The name of a record that need not state one.</summary>
    public string? DefaultName =>
        Property.DeclaringType == typeof(Wagon) && Type == typeof(AccessPoint) ? new Wagon().AccessPoint.Name : null;

    /// <summary>The value of a list member.</summary>
    public object ListOf(IEnumerable<object> items) =>
        typeof(Member).GetMethod(nameof(Freeze), BindingFlags.Static | BindingFlags.NonPublic)!.MakeGenericMethod(Type)
            .Invoke(null, [items])!;

    /// <summary>An empty value of a member that goes by priority.</summary>
    public IDictionary NewMap() => (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(int), Type))!;

    private static ImmutableArray<T> Freeze<T>(IEnumerable<object> items) => [.. items.Cast<T>()];
}
