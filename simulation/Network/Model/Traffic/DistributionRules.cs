namespace TrainNetLab;

/// <summary>What a distribution's settings must satisfy.</summary>
internal static class DistributionRules
{
    private const string Min = "Min", Max = "Max", Mean = "Mean", Deviation = "Deviation";
    private const string Shape = "Shape", Values = "Values", Weights = "Weights";

    /// <summary>Normal draws outside the range are made again, so too narrow a range would take too long.</summary>
    private const double LeastKept = 0.01;

    /// <summary>Its sampler; null if the review then holds problems.</summary>
    public static Sampler? Check<T>(Review review, string label, QuantityDistribution<T> given, long least, long most)
        where T : struct, IQuantity<T>
    {
        int before = review.Problems.Count;
        var part = review.Of(given, label);
        part.Choice(nameof(given.Distribution), given.Distribution);
        NullRules.Items(part, Values, given.Values);
        NullRules.Items(part, Weights, given.Weights);
        if (review.Problems.Count > before)
            return null;
        CheckKeys(part, given);
        InRange(Min, given.Min, given.Distribution == DistributionKind.Pareto ? Math.Max(1, least) : least);
        InRange(Max, given.Max, given.Min?.Count ?? least);
        InRange(Mean, given.Mean, Math.Max(1, least));
        InRange(Deviation, given.Deviation, 1);
        if (given.Values is [_, ..] values)
        {
            InRange(Values, values.MinBy(value => value.Count), least);
            InRange(Values, values.MaxBy(value => value.Count), long.MinValue);
        }
        if (part.Require(given.Shape is null or (>= 0.01 and <= 1_000), Shape, "has a shape outside 0.01 to 1,000. Give one such as 1.5."))
        {
            part.Require(!(given.Shape <= 1) || given is { Max: not null, Mean: null }, Shape,
                "has a shape of 1 or less, whose mean is infinite. Give a min and a max, or a larger shape.");
        }
        part.Require(given.Weights.IsEmpty || given.Weights.Length == given.Values.Length, Weights,
            $"has {given.Weights.Length:N0} weights for {given.Values.Length:N0} values. Give one for each.");
        part.Require(given.Weights.IsEmpty
            || (given.Weights.All(weight => weight >= 0) && given.Weights.Sum() is > 0 and < double.MaxValue),
            Weights, "has weights that are negative, or all zero. Give how often each value comes.");
        if (review.Problems.Count > before)
            return null;
        var sampler = Sampler.Of(given, least, most);
        return part.Require(sampler.Kept >= LeastKept, given.Max is null ? Min : Max,
            "has less than 1% of its distribution between its min and its max. Widen them, or move the mean.") ? sampler : null;

        void InRange(string property, T? value, long lowest)
        {
            if (value is { } one && (one.Count < lowest || one.Count > most))
            {
                string cure = one.Count > most ? $"at most {T.FromCount(most)}"
                    : lowest == 1 ? "more than zero"
                    : $"at least {T.FromCount(lowest)}";
                part.Add(property, $"has {Keys.Of(property)} {one}. Give {cure}.");
            }
        }
    }

    private static void CheckKeys<T>(Review.Part part, QuantityDistribution<T> given) where T : struct
    {
        (string[] Needed, string[] Optional) keys = given.Distribution switch
        {
            DistributionKind.Uniform => ([Min, Max], []),
            DistributionKind.Normal or DistributionKind.LogNormal => ([Mean, Deviation], [Min, Max]),
            DistributionKind.Exponential => ([Mean], [Min, Max]),
            DistributionKind.Pareto => ([Shape, given is { Mean: not null, Min: null } ? Mean : Min], [Max]),
            _ => ([Values], [Weights]),
        };
        (string Key, bool IsGiven)[] all =
        [
            (Min, given.Min is not null), (Max, given.Max is not null), (Mean, given.Mean is not null),
            (Deviation, given.Deviation is not null), (Shape, given.Shape is not null),
            (Values, !given.Values.IsEmpty), (Weights, !given.Weights.IsEmpty),
        ];
        string kind = Keys.Of($"{given.Distribution}"), needs = string.Join(" and ", keys.Needed.Select(Keys.Of));
        foreach (var (key, isGiven) in all)
        {
            part.Require(isGiven || !keys.Needed.Contains(key), key, $"is {kind}, and has no {Keys.Of(key)}. Give its {needs}.");
            part.Require(!isGiven || keys.Needed.Contains(key) || keys.Optional.Contains(key), key,
                $"is {kind}, which follows from its {needs}. Remove the {Keys.Of(key)}.");
        }
    }
}
