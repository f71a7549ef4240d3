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
        IsList = type.IsGenericType && type.IsAssignableTo(typeof(IEnumerable));
        Type = IsList ? type.GetGenericArguments()[0] : type;
        Scalar = ScalarType.Of(Type);
    }

    public string Key { get; }

    public PropertyInfo Property { get; }

    /// <summary>Its place among the constructor's parameters; negative if it is not one.</summary>
    public int Position { get; }

    public bool IsRequired => Position >= 0;

    public bool IsNullable { get; }

    public bool IsList { get; }

    /// <summary>The type of the value, or of a list's items.</summary>
    public Type Type { get; }

    /// <summary>How such a value is spelled; null for a record.</summary>
    public ScalarType? Scalar { get; }

    public bool IsOffset => Property.DeclaringType == typeof(Flow) && Property.Name == nameof(Flow.Offset);

    /// <summary>The name of a record that need not state one.</summary>
    public string? DefaultName =>
        Property.DeclaringType == typeof(Wagon) && Type == typeof(AccessPoint) ? new Wagon().AccessPoint.Name : null;

    /// <summary>The value of a list member.</summary>
    public object ListOf(IEnumerable<object> items) =>
        typeof(Member).GetMethod(nameof(Freeze), BindingFlags.Static | BindingFlags.NonPublic)!.MakeGenericMethod(Type)
            .Invoke(null, [items])!;

    private static ImmutableArray<T> Freeze<T>(IEnumerable<object> items) => [.. items.Cast<T>()];
}
