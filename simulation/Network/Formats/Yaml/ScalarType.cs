using System.Globalization;
using System.Reflection;
using System.Text.Json.Serialization;

namespace TrainNetLab;

/// <summary>How a single value of some type is read and written.</summary>
/// <param name="Read">Gives the value, or else the fault and its cure as a clause that follows the quoted text.</param>
/// <param name="Write">Gives the text that reads back as the same value.</param>
internal sealed record ScalarType(Func<string, (object? Value, string? Fault)> Read, Func<object, string> Write)
{
    /// <summary>The units, if it is a quantity.</summary>
    public UnitSystem? Units { get; private init; }

    /// <summary>The names, if it is a choice.</summary>
    public IReadOnlyList<string>? Choices { get; private init; }

    /// <summary>Well-written values, if it is a rate or a span beyond a run's clock.</summary>
    public IReadOnlyList<string>? Examples { get; private init; }

    /// <summary>Null for a type that is written as keys and values.</summary>
    public static ScalarType? Of(Type type) =>
        type == typeof(string) ? new(text => (text.Trim(), null), Invariant)
        : type == typeof(bool) ? new(Truth, value => (bool)value ? "true" : "false")
        : type == typeof(int) ? new(text => Whole(text, int.MinValue, int.MaxValue, value => (int)value), Invariant)
        : type == typeof(long) ? new(text => Whole(text, long.MinValue, long.MaxValue, value => (long)value), Invariant)
        : type == typeof(double) ? new(Real, Invariant)
        : type == typeof(FailureRate) ? Long(text => new FailureRate(LongSpellings.PerHour(text)), "1e-5 /h", "344 FIT")
        : type == typeof(RepairTime) ? Long(text => new RepairTime(LongSpellings.Hours(text)), "24 h", "60 days")
        : type.IsEnum ? Choice(type)
        : type.GetInterface(typeof(IQuantity<>).Name) is null ? null
        : (ScalarType)typeof(ScalarType).GetMethod(nameof(Quantity), BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(type).Invoke(null, null)!;

    private static string Invariant(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static ScalarType Quantity<T>() where T : struct, IQuantity<T> =>
        new(text => T.Units.TryParse(text, out long count) is { } fault ? (null, fault) : (T.FromCount(count), null), Invariant)
        {
            Units = T.Units,
        };

    private static ScalarType Long(Func<string, object> parse, params string[] examples)
    {
        return new(Read, Invariant) { Examples = examples };

        (object?, string?) Read(string text)
        {
            try
            {
                return (parse(text), null);
            }
            catch (InputException)
            {
                return (null, $"which cannot be read. Write it like \"{examples[0]}\" or \"{examples[1]}\".");
            }
        }
    }

    private static ScalarType Choice(Type type)
    {
        var members = type.GetFields(BindingFlags.Static | BindingFlags.Public).ToDictionary(
            field => field.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name ?? Keys.Of(field.Name),
            field => field.GetValue(null)!);
        return new(
            text => members.Keys.FirstOrDefault(name => Keys.Same(name, text)) is { } name
                ? (members[name], null)
                : (null, $"which is not known. {Spelling.Suggest(text, members.Keys)}"),
            value => members.FirstOrDefault(member => member.Value.Equals(value)).Key ?? Invariant(value))
        {
            Choices = [.. members.Keys],
        };
    }

    private static (object?, string?) Truth(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" or "1" => (true, null),
        "FALSE" or "NO" or "OFF" or "0" => (false, null),
        _ => (null, "which is not a yes or a no. Write true or false."),
    };

    private static (object?, string?) Whole(string text, decimal least, decimal most, Func<decimal, object> convert) =>
        Number(text) switch
        {
            (_, { } fault) => (null, fault),
            var (value, _) when !decimal.IsInteger(value) => (null, "which is not a whole number. Round it."),
            var (value, _) when value < least || value > most => (null, "which is too large. Use a smaller number."),
            var (value, _) => (convert(value), null),
        };

    private static (object?, string?) Real(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) && double.IsFinite(plain))
            return (plain, null);
        var (value, fault) = Number(text.TrimEnd('%'));
        return fault is null
            ? (double.Parse(Invariant(text.EndsWith('%') ? value / 100 : value), CultureInfo.InvariantCulture), null) : (null, fault);
    }

    private static (decimal Value, string? Fault) Number(string text)
    {
        if (Numerals.Split(text) is not (var number, "") || (Numerals.Read(number, '.') ?? Numerals.Read(number, ',')) is not { } value)
            return (0, "which is not a number. Write it in digits, without a unit.");
        return number.Contains(',', StringComparison.Ordinal) && Numerals.MarkOf(number) is null
            ? (0, "whose comma could mark thousands or decimals. Use a decimal point, and nothing between thousands.")
            : (value, null);
    }
}
