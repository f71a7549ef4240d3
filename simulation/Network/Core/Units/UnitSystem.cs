using System.Globalization;

namespace TrainNetLab;

/// <summary>Reads and writes one kind of quantity as an exact count of its smallest unit.</summary>
/// <param name="example">A well-written quantity of this kind, for messages.</param>
/// <param name="units">The units, from the smallest. Each has its size and spellings; the first spelling is the one written.</param>
internal sealed class UnitSystem(string example, params (long Size, string[] Spellings)[] units)
{
    /// <summary>Explains a spelling that could mean something else, given the number and the unit; or gives null.</summary>
    public Func<string, string, string?> Ambiguity { get; init; } = (_, _) => null;

    /// <summary>Whether a fraction of the smallest unit is an error; if not, it is rounded.</summary>
    public bool Whole { get; init; }

    /// <summary>The largest count that can be written, and how to say so.</summary>
    public (long Count, string Name) Limit { get; init; } = (long.MaxValue, "can be counted");

    /// <summary>Every way to write a unit.</summary>
    public IEnumerable<string> Spellings => units.SelectMany(unit => unit.Spellings);

    /// <summary>Each unit as it is written.</summary>
    public IEnumerable<string> Names => units.Select(unit => unit.Spellings[0]);

    public long Parse(string text) =>
        TryParse(text, out long count) is { } fault ? throw new InputException($"Cannot read \"{text}\", {fault}") : count;

    /// <summary>Returns null, or the fault and its cure as a clause that follows the quoted text.</summary>
    public string? TryParse(string text, out long count)
    {
        count = 0;
        if (Numerals.Split(text) is not var (number, unit))
            return $"which is not a number and a unit. Write it like \"{example}\".";
        var (withPoint, withComma) = (Numerals.Read(number, '.'), Numerals.Read(number, ','));
        if (number.Contains(',', StringComparison.Ordinal) && withPoint is not null && withComma is not null)
            return "whose comma could mark thousands or decimals. Use a decimal point, and nothing between thousands.";
        if ((withPoint ?? withComma) is not { } value)
            return $"whose number cannot be read. Write it like \"{example}\".";
        if (unit.Length == 0)
            return value == 0 ? null : $"which has no unit. Write it like \"{number} {example.Split(' ')[1]}\".";
        if (Ambiguity(number, unit) is { } ambiguity)
            return ambiguity;
        long size = SizeOf(unit);
        if (size == 0)
            return $"whose unit is unknown. Use one of: {string.Join(", ", Names)}.";
        if (Math.Abs(value) > (decimal)Limit.Count / size)
            return $"which is more than {Limit.Name}. Use a smaller value.";
        if (Whole && !decimal.IsInteger(value * size))
            return $"which is not a whole number of {units[0].Spellings[^1]}. Round it.";
        count = (long)Math.Round(value * size, MidpointRounding.AwayFromZero);
        return count == 0 && value != 0 ? $"which is less than the resolution of 1 {units[0].Spellings[0]}. Use more." : null;
    }

    /// <summary>How many of the smallest unit a unit holds; 0 if it is not of this kind.</summary>
    public long SizeOf(string unit) => units.FirstOrDefault(u => u.Spellings.Contains(unit, StringComparer.OrdinalIgnoreCase)).Size;

    /// <summary>Writes a count exactly, in the largest decimal unit that leaves it at 1 or more.</summary>
    public string Format(long count)
    {
        var (size, spellings) = units.LastOrDefault(u => IsPowerOfTen(u.Size) && u.Size <= Math.Abs((decimal)count), units[0]);
        return count == 0
            ? $"0 {example.Split(' ')[1]}"
            : string.Create(CultureInfo.InvariantCulture, $"{(decimal)count / size:0.############} {spellings[0]}");
    }

    private static bool IsPowerOfTen(long size) => size == 1 || (size % 10 == 0 && IsPowerOfTen(size / 10));
}
