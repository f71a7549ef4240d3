using System.Text.RegularExpressions;

namespace TrainNetLab;

/// <summary>A column that a table may have.</summary>
/// <param name="Key">Its own name.</param>
/// <param name="Aliases">Other names for it, the likeliest first.</param>
internal sealed partial record SheetColumn(string Key, params string[] Aliases)
{
    public bool Required { get; init; }

    /// <summary>The units of its values, if they are quantities.</summary>
    public UnitSystem? Units { get; init; }

    /// <summary>The unit where neither header nor cell gives one. Only a format that fixes its units has one.</summary>
    public string? DefaultUnit { get; init; }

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
            return (whole, null);
        foreach (var gap in Gap().EnumerateMatches(header))
        {
            string unit = header[(gap.Index + gap.Length)..];
            if (Units?.SizeOf(unit) > 0 && Rank(header[..gap.Index]) is { } rank)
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

    private int? Rank(string name) =>
        Array.FindIndex<string>([Key, .. Aliases], known => Letters(known) == Letters(name)) is >= 0 and int rank ? rank : null;

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"^(?<name>[^(\[]*)[(\[](in )?(?<unit>[^)\]]*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\s_]+in[\s_]+|[\s_/,-]+", RegexOptions.IgnoreCase)]
    private static partial Regex Gap();
}
