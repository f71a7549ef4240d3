namespace TrainNetLab;

/// <summary>What a reader must know before trusting a table that shows one measure and nothing else.</summary>
internal static class MeasureWarnings
{
    private const int MostShown = 5;

    /// <summary>The replications that gave no value, and then each design's own warnings.</summary>
    public static List<string> Of<TResult>(IEnumerable<(string Name, Outcome<TResult> Outcome, Estimate Estimate)> designs)
        where TResult : IResult
    {
        List<string> gaps = [], others = [];
        foreach (var (name, outcome, estimate) in designs)
        {
            if (Gap(estimate) is { } gap)
                gaps.Add($"Warning for {name}: {gap}");
            others.AddRange(outcome.Experiment.Warnings(outcome.Result).Select(warning => $"Warning for {name}: {warning}"));
        }
        List<string> lines = [.. gaps, .. others];
        int more = lines.Count - MostShown;
        return more > 0 ? [.. lines.Take(MostShown), $"… and {more:N0} more {Figures.Noun(more, "warning")}."] : lines;
    }

    /// <summary>How many replications gave a value.</summary>
    public static int Known(Estimate estimate) => estimate.Values.Count(value => !double.IsNaN(value));

    /// <summary>Why an estimate is not that of all its replications; null if it is.</summary>
    public static string? Gap(Estimate estimate)
    {
        int all = estimate.Values.Count, known = Known(estimate), infinite = estimate.Values.Count(double.IsInfinity);
        return infinite > 0 ? $"The measure is infinite in {infinite:N0} of {all:N0} replications, so it has no mean."
            : known == 0 ? "No replication gave the measure a value, as when nothing arrives."
            : known < all ? $"{all - known:N0} of {all:N0} replications gave the measure no value, and the mean leaves them out."
            : null;
    }
}
