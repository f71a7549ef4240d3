namespace TrainNetLab;

/// <summary>Suggests the cure for a name that is not known.</summary>
internal static class Spelling
{
    private const int MostListed = 16;
    private const int LongestCompared = 100;

    /// <summary>A sentence that offers the nearest of the known names, or else lists them.</summary>
    /// <param name="written">The name that is not known.</param>
    /// <param name="known">Those that are.</param>
    /// <param name="mostCompared">How many of them to search, where there may be millions.</param>
    public static string Suggest(string written, IEnumerable<string> known, int mostCompared = int.MaxValue)
    {
        var names = known.ToList();
        if (names.Count == 0)
            return "There are none.";
        if (written.Length <= LongestCompared)
        {
            var (nearest, distance) =
                names.Take(mostCompared).Select(name => (name, Distance(written, name))).MinBy(x => x.Item2);
            if (distance <= Math.Max(1, written.Length / 3))
                return $"Did you mean \"{nearest}\"?";
        }
        string rest = names.Count > MostListed ? $", and {names.Count - MostListed:N0} more" : "";
        return $"Use one of: {string.Join(", ", names.Take(MostListed))}{rest}.";
    }

    /// <summary>How many letters must be added, dropped, replaced or swapped with a neighbour, blind to letter case.</summary>
    public static int Distance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        int[] twoBack = new int[b.Length + 1], oneBack = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            (twoBack, oneBack, row) = (oneBack, row, twoBack);
            row[0] = i + 1;
            for (int j = 0; j < b.Length; j++)
            {
                row[j + 1] = Math.Min(oneBack[j] + (a[i] == b[j] ? 0 : 1), Math.Min(row[j], oneBack[j + 1]) + 1);
                if (i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j])
                    row[j + 1] = Math.Min(row[j + 1], twoBack[j - 1] + 1);
            }
        }
        return row[^1];
    }
}
