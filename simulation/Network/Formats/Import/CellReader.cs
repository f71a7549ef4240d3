using System.Globalization;
using System.Text.RegularExpressions;
using Field = TrainNetLab.SheetHeader.Field;

namespace TrainNetLab;

/// <summary>
/// Turns a table's cells into the text that YAML would have for them: numbers as they are shown, each with its unit.
/// </summary>
internal sealed partial class CellReader
{
    public static readonly Correction ReadAsShown =
        new(1, "A table's per cents, and the units, scales and names that a workbook's formats add, are read as they are shown.");

    private readonly char? separator;

    /// <summary>The decimal mark that all the table's telling numbers agree on.</summary>
    private readonly char? mark;

    public CellReader(char? separator, List<Grid.Row> rows, List<Field> fields)
    {
        this.separator = separator;
        mark = rows.SelectMany(row => fields.Where(field => field.Column.Units is not null).Select(field => row[field.Index]))
            .Select(cell => cell.Number is null && Numerals.Split(cell.Text) is var (number, _) ? Numerals.MarkOf(number) : null)
            .OfType<char>()
            .Distinct()
            .ToList() is [char only] ? only : null;
    }

    public static bool IsError(string text) => FormulaError().IsMatch(text);

    /// <summary>The text; or else the fault and its cure.</summary>
    public (string Text, string? Fault) Read(Grid.Cell cell, Field field)
    {
        if ((cell.Fault ?? (IsError(cell.Text) ? Grid.Cell.ErrorFault(cell.Text) : null)) is { } fault)
            return ("", $"the cell for \"{field.Column.Key}\" {fault}");
        if (Shown(cell, field) is not { } shown)
        {
            return ("", $"the number format {cell.Format} does not show {cell.Text} as a number and a unit. "
                + "Give the cell the format General, and put the unit in the header.");
        }
        if (shown != cell.Text)
            ReadAsShown.Note();
        return field.Column.Units is not null ? Quantity(shown, cell.Number is not null, field)
            : (field.IsPerCent ? shown.TrimEnd('%') + '%' : shown, null);
    }

    /// <summary>
    /// What a cell shows, as far as that means something else than what it stores; null if that cannot be told.
    /// </summary>
    private static string? Shown(Grid.Cell cell, Field field)
    {
        if (cell.Number is not { } value)
            return NumberFormat.Apply(cell.Format, cell.Text).Trim();
        var format = NumberFormat.Of(cell.Format, value);
        return field.Column switch
        {
            { Holds: SheetColumn.Content.Names } => format is null
                ? null
                : $"{format.Prefix}{format.Number(value).PadLeft(format.LeastDigits, '0')}{format.Suffix}".Trim(),
            // A priority may be dressed as "P6" or "high", and a truth as "yes".
            { Holds: SheetColumn.Content.Choices } => format is null or { Exponent: 0 } ? cell.Text : null,
            _ => format is null ? null : Amount(cell.Text, value, format, field),
        };
    }

    private static string? Amount(string stored, double value, NumberFormat format, Field field)
    {
        // Signs and brackets around a number, as in "≤ 5 ms", say nothing of its size.
        string unit = Ornament().Replace(format.Prefix + format.Suffix, "");
        return (format.Exponent, unit) switch
        {
            _ when format.Prefix.Any(c => char.IsDigit(c) || c is '.' or ',') || unit.Any(char.IsDigit) => null,
            (0, "") or (-3, "k" or "K") or (-6, "M") or (-9, "G") => stored,
            (0, _) when unit == field.Unit => stored,
            (2, "%") when field.Column.Holds == SheetColumn.Content.Shares && !field.IsPerCent => stored,
            (_, "" or "%") => format.Number(value) + unit,
            _ => $"{format.Number(value)} {unit}",
        };
    }

    private (string Text, string? Fault) Quantity(string text, bool isNumber, Field field)
    {
        if (Numerals.Split(text) is not var (number, unit))
            return (text, null);
        char? known = isNumber ? '.' : mark;
        // Semicolons, and a workbook's text, may come from a language that writes 1.000 for a thousand.
        if (known is null && separator is ';' or null
            && number.Contains('.', StringComparison.Ordinal) && Numerals.MarkOf(number) is null)
        {
            return ("", $"the point in \"{text}\" could mark thousands or decimals. "
                + "Write nothing between thousands, or one more zero after the decimals.");
        }
        if (known is not null && Numerals.Read(number, known.Value) is { } value)
            number = value.ToString(CultureInfo.InvariantCulture);
        return ($"{number} {(unit.Length > 0 ? unit : field.Unit ?? field.Column.DefaultUnit)}".TrimEnd(), null);
    }

    /// <summary>An error as Excel and LibreOffice write it into CSV, or a number too wide for its column.</summary>
    [GeneratedRegex(@"^(#[\p{Lu}¡¿][\p{Lu}/0_]+[!?]|#N/?[AVDB]|#{3,}|Err:[0-9]{3})$")]
    private static partial Regex FormulaError();

    [GeneratedRegex(@"[\s()\[\]<>=≤≥~≈±+-]")]
    private static partial Regex Ornament();
}
