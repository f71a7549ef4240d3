using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>A column that a table may have.</summary>
/// <param name="Key">Its own name.</param>
/// <param name="Aliases">Other names for it, the likeliest first.</param>
internal sealed partial record SheetColumn(string Key, params string[] Aliases)
{
    private readonly string[] names = [.. Aliases.Prepend(Key).Select(Letters)];

    /// <summary>The kinds of value, to which a workbook's formats mean different things.</summary>
    internal enum Content
    {
        Names,
        Quantities,

        /// <summary>Parts of 1, such as a loss rate.</summary>
        Shares,

        /// <summary>Whole numbers, truths and named options.</summary>
        Choices,
    }

    public bool Required { get; init; }

    public Content Holds { get => Units is null ? field : Content.Quantities; init; }

    /// <summary>The units of its values, if they are quantities.</summary>
    public UnitSystem? Units { get; init; }

    /// <summary>The unit where neither header nor cell gives one. Only a format that fixes its units has one.</summary>
    public string? DefaultUnit { get; init; }

    public static bool MeansPerCent(string? unit) => unit is not null && PerCent().IsMatch(unit);

    /// <summary>Whether the unit of a share scales it in another way than per cent does.</summary>
    public static bool MeansOtherScale(string? unit) => unit is not null && !MeansPerCent(unit) && OtherScale().IsMatch(unit);

    /// <summary>Whether this is a unit that the column's values could have.</summary>
    public bool HasUnit(string unit) =>
        Holds == Content.Shares
            ? MeansPerCent(unit) || (MeansOtherScale(unit) && !unit.Any(char.IsDigit))
            : Units?.SizeOf(unit) > 0;

    /// <summary>
    /// Whether a header such as <c>Period (ms)</c>, <c>period_ms</c> or <c>Cycle time in ms</c> names this column: if so, by
    /// which of its names, counted from 0 for the key, and with what unit.
    /// </summary>
    public (int Rank, string? Unit)? Match(string header)
    {
        header = string.Concat(header.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c));
        if (Bracketed().Match(header) is { Success: true } parts)
            return Rank(parts.Groups["name"].Value) is { } rank ? (rank, parts.Groups["unit"].Value.Trim()) : null;
        if (Rank(header) is { } whole)
            return (whole, Holds == Content.Shares && header.IndexOfAny(['%', '‰']) is >= 0 and int at ? $"{header[at]}" : null);
        foreach (var gap in Gap().EnumerateMatches(header))
        {
            string unit = header[(gap.Index + gap.Length)..];
            if (HasUnit(unit) && Rank(header[..gap.Index]) is { } rank)
                return (rank, unit);
        }
        return null;
    }

    /// <summary>Whether a header that names no column looks like a slip for this one.</summary>
    public bool Resembles(string header)
    {
        string name = Letters(Bracketed().Match(header) is { Success: true } parts ? parts.Groups["name"].Value : header);
        return Key.Length > 4 && name.Length > 4 && Spelling.Distance(name, Letters(Key)) <= (Key.Length > 6 ? 2 : 1);
    }

    private int? Rank(string name) => Array.IndexOf(names, Letters(name)) is >= 0 and int rank ? rank : null;

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"^(?<name>[^(\[]*)[(\[](in )?(?<unit>[^)\]]*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\s_]+in[\s_]+|[\s_/,-]+", RegexOptions.IgnoreCase)]
    private static partial Regex Gap();

    [GeneratedRegex(@"^(0 ?[-–.]+ ?100 ?)?(%|per ?cent(age)?|pct|prozent)$|^0 ?[-–.]+ ?100$", RegexOptions.IgnoreCase)]
    private static partial Regex PerCent();

    [GeneratedRegex("[%‰]|mill|pp[mb]|10|1e", RegexOptions.IgnoreCase)]
    private static partial Regex OtherScale();
}
