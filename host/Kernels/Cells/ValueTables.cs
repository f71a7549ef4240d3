using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Lays out a user's own objects, and sequences of them, as tables.</summary>
internal static class ValueTables
{
    private const int LongestCell = 200;
    private const int MostItemsInACell = 8;
    private const int DeepestInACell = 2;

    /// <summary>Whether the value's own text says all: a number, a name, a quantity, or what its formatter writes.</summary>
    public static bool IsSimple(object value) =>
        UserFormatters.Cover(value) || value is not (IResult or ITuple) && value.GetType().Name != typeof(KeyValuePair<,>).Name
        && (Formatters.WritesItself(value.GetType()) || (value is not IEnumerable && Members(value.GetType()).Length == 0));

    public static bool IsSimpleTuple(object value) =>
        value is ITuple tuple && Items(tuple).All(item => item is null || IsSimple(item));

    public static string Text(object? value) => UserFormatters.Text(value) ?? value switch
    {
        null => "null",
        ITuple tuple when Items(tuple).Any(UserFormatters.Cover) => $"({string.Join(", ", Items(tuple).Select(Text))})",
        bool yes => yes ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    public static string List(IReadOnlyList<object?> items, int most) =>
        $"[{string.Join(", ", items.Take(most).Select(Text))}{(items.Count > most ? ", …" : "")}]";

    public static Table OfMembers(object value) => Table.Of(
        "", Members(value.GetType()), ("Property", member => member.Name), ("Value", member => Shorten(Inline(Read(member, value)))));

    /// <summary>A column for each member, if the items are all of one type.</summary>
    public static Table OfRows(IReadOnlyList<object?> items)
    {
        var rows = items.Take(TableView.MostRows);
        var table = items.OfType<object>().Select(item => item.GetType()).Distinct().ToList() is [var type]
            && !type.IsAssignableTo(typeof(IEnumerable))
                ? new Table("", Members(type).Select(member => member.Name),
                    rows.Select(item => Members(type).Select(member => item is null ? null : Cell(Read(member, item))).ToArray()))
                : Table.Of("", rows, ("Value", Cell));
        return items.Count > TableView.MostRows ? table with { Notes = [$"These are the first {TableView.MostRows:N0} rows."] } : table;
    }

    private static IEnumerable<object?> Items(ITuple tuple) => Enumerable.Range(0, tuple.Length).Select(i => tuple[i]);

    private static MemberInfo[] Members(Type type) =>
    [
        .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanRead && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike),
        .. type.GetFields(BindingFlags.Public | BindingFlags.Instance),
    ];

    private static object? Read(MemberInfo member, object owner)
    {
        try
        {
            return member is PropertyInfo property ? property.GetValue(owner) : ((FieldInfo)member).GetValue(owner);
        }
        catch (TargetInvocationException e)
        {
            return $"({e.InnerException?.Message})";
        }
    }

    private static object? Cell(object? value) => UserFormatters.Text(value) ?? value switch
    {
        null or Estimate => value,
        ValueType when IsSimple(value) => value,
        _ => Shorten(Inline(value)),
    };

    /// <summary>A value on one line. The compiler's text for a record would give a list's type in place of its items.</summary>
    private static string Inline(object? value, int depth = 0) => value switch
    {
        null => "–",
        _ when IsSimple(value) || IsSimpleTuple(value) => Text(value),
        _ when depth > DeepestInACell || (depth == DeepestInACell && value is not IEnumerable) => "…",
        IEnumerable items => items.Cast<object?>().Take(MostItemsInACell + 1).ToList() is { Count: > 0 } first
            ? Joined(first.Select((item, index) => index < MostItemsInACell ? Inline(item, depth + 1) : "…"), depth > 0)
            : "none",
        _ => Joined(
            from member in Members(value.GetType())
            let inner = Read(member, value)
            where inner is not null
            select $"{member.Name} = {Inline(inner, depth + 1)}",
            depth > 0),
    };

    private static string Joined(IEnumerable<string> parts, bool nested) =>
        nested ? $"({string.Join(", ", parts)})" : string.Join(", ", parts);

    private static string Shorten(string text) =>
        (text.Length > LongestCell ? text[..LongestCell] + "…" : text).ReplaceLineEndings(" ");
}
