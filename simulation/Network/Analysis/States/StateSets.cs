namespace TrainNetLab;

/// <summary>
/// The sets of parts that a study covers, the smallest first, with their probabilities. Every subset of one is among them.
/// </summary>
internal sealed class StateSets
{
    private readonly List<int[]> sets = [[]];
    private readonly List<double> probabilities = [];
    private readonly Dictionary<(int Set, int Part), int> extended = [];
    private readonly double notCovered;

    /// <summary>Lists the sets, or refuses if there are more than <paramref name="most"/>.</summary>
    public StateSets(IReadOnlyList<StatePart> parts, int upTo, double? downTo, int most)
    {
        HasRates = parts.All(part => part.Odds is not null);
        double[] odds = [.. parts.Select(part => part.Odds ?? 0)], up = [.. odds.Select(odd => 1 / (1 + odd))];
        // No state is likelier than this times the odds of its parts, each taken as 1 at most.
        double likeliest = odds.Aggregate(1.0, (all, odd) => all * Math.Max(1, odd) / (1 + odd));
        double[] factors = [.. odds.Select(odd => Math.Min(1, odd))];
        RequireFew(factors, likeliest, upTo, downTo, most);
        List<(double OfPrefix, double Ceiling)> chances = [(1, likeliest)];
        for (int set = 0; set < sets.Count; set++)
        {
            var (chance, ceiling) = chances[set];
            for (int part = sets[set].LastOrDefault(-1) + 1; part < parts.Count; chance *= up[part++])
            {
                // The chance of all states that begin with this set and this part. Summed directly, it keeps its digits.
                double begun = chance * odds[part] * up[part];
                if (sets[set].Length == upTo || ceiling * factors[part] < downTo)
                {
                    notCovered += begun;
                    continue;
                }
                extended[(set, part)] = sets.Count;
                sets.Add([.. sets[set], part]);
                chances.Add((begun, ceiling * factors[part]));
            }
            probabilities.Add(chance);
        }
    }

    public bool HasRates { get; }

    public int Count => sets.Count;

    /// <summary>The probability of all other states.</summary>
    public double? NotCovered => HasRates ? notCovered : null;

    /// <summary>A set's parts, in their order.</summary>
    public int[] this[int set] => sets[set];

    public double? Probability(int set) => HasRates ? probabilities[set] : null;

    /// <summary>The set of these parts, if it is covered.</summary>
    public int? Find(IEnumerable<int> parts)
    {
        int set = 0;
        foreach (int part in parts.Order())
        {
            if (!extended.TryGetValue((set, part), out set))
                return null;
        }
        return set;
    }

    /// <summary>The set that one more failure leads to, if it is covered.</summary>
    public int? With(int set, int part) => sets[set].Length == sets[^1].Length ? null : Find(sets[set].Append(part));

    /// <summary>The set that is left when one of a set's parts is repaired.</summary>
    public int Without(int set, int part) => Find(sets[set].Where(other => other != part))!.Value;

    private static void RequireFew(double[] factors, double likeliest, int upTo, double? downTo, int most)
    {
        if (downTo is not { } least)
        {
            double count = Subsets(factors.Length, upTo);
            int fewer = Enumerable.Range(0, Math.Min(upTo, factors.Length)).TakeWhile(k => Subsets(factors.Length, k) <= most)
                .LastOrDefault();
            if (count > most)
            {
                throw new InputException(FormattableString.Invariant(
                    $"{factors.Length:N0} parts, up to {upTo} at once, make {Text(count)} states, and this study may have {most:N0}. ")
                    + $"Give up-to {fewer}, which makes {Text(Subsets(factors.Length, fewer))}, or a down-to, or fewer parts.");
            }
            return;
        }
        const long MostCounted = 10_000_000;
        double[] sorted = [.. factors.OrderDescending()];
        if (Above(least, MostCounted) is var found && found <= most)
            return;
        double higher = Math.Pow(10, Math.Floor(Math.Log10(least)) + 1);
        while (Above(higher, most) > most)
            higher *= 10;
        throw new InputException(FormattableString.Invariant(
            $"{(found > MostCounted ? $"Over {Text(MostCounted)}" : Text(found))} states reach a probability of {least:0.###e0}, ")
            + FormattableString.Invariant($"and this study may have {most:N0}. Give down-to {higher:0e0}, which makes ")
            + $"{Text(Above(higher, most))}.");

        long Above(double bar, long enough)
        {
            long counted = 0;
            Visit(0, 0, likeliest);
            return counted;

            void Visit(int next, int size, double ceiling)
            {
                counted++;
                for (; size < upTo && next < sorted.Length && ceiling * sorted[next] >= bar && counted <= enough; next++)
                    Visit(next + 1, size + 1, ceiling * sorted[next]);
            }
        }
    }

    private static double Subsets(int parts, int upTo)
    {
        double all = 1, ofSize = 1;
        for (int size = 1; size <= Math.Min(parts, upTo); size++)
            all += ofSize = ofSize * (parts - size + 1) / size;
        return all;
    }

    private static string Text(double count) => count < 1e15 ? FormattableString.Invariant($"{count:N0}") : Figures.Text(count);
}
