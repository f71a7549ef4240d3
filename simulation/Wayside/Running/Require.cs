using System.Collections;
using System.Runtime.CompilerServices;

namespace TrainNetLab.Wayside;

/// <summary>Refuses the nulls and undefined enum values that C# lets into arguments and settings.</summary>
internal static class Require
{
    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "") where T : class =>
        value ?? throw new InputException([IsNull(name)]);

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "") where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new InputException([IsUndefined(name, value)]);

    /// <summary>Looks through a record of this library and all that it holds, so that its other rules meet no null.</summary>
    public static void Complete(object settings) => None(Gaps(settings, settings.GetType().Name));

    public static void None(IEnumerable<Problem> problems)
    {
        if (problems.ToList() is [_, ..] found)
            throw new InputException(found);
    }

    private static IEnumerable<Problem> Gaps(object? value, string name) => value switch
    {
        null => [IsNull(name)],
        Enum choice => Enum.IsDefined(choice.GetType(), choice) ? [] : [IsUndefined(name, choice)],
        // A scenario checks itself, but only after the protocol's flows have been added to its own.
        Scenario { Flows.IsDefault: true } => [new Problem($"{name}.Flows is default. Give a list, or [] for none.")],
        IEnumerable items and not string => items.Cast<object?>().SelectMany((item, i) => Gaps(item, $"{name}[{i}]")),
        _ when value.GetType().Assembly == typeof(Require).Assembly => value.GetType().GetProperties()
            .Where(property => property is { CanWrite: true, PropertyType: { IsValueType: false } or { IsEnum: true } })
            // Paths may be null, and the scenario checks them.
            .Where(property => property.PropertyType != typeof(FlowPaths))
            .SelectMany(property => Gaps(property.GetValue(value), $"{name}.{property.Name}")),
        _ => [],
    };

    private static Problem IsNull(string name) => new($"{name} is null. Give it a value.");

    private static Problem IsUndefined(string name, Enum value) =>
        new($"{name} is {value}, which is no {value.GetType().Name}. Use one of: {string.Join(", ", Enum.GetNames(value.GetType()))}.");
}
