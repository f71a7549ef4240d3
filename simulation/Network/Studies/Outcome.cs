namespace TrainNetLab;

/// <summary>One experiment of a study, with its result.</summary>
/// <param name="Experiment">What was run.</param>
/// <param name="Result">Its replications, merged.</param>
/// <param name="Runs">Its replications one by one; null if they were not kept.</param>
internal sealed record Outcome<TResult>(Experiment<TResult> Experiment, TResult Result, IReadOnlyList<RunOutput>? Runs)
    where TResult : IResult
{
    public Estimate Measure(Func<TResult, Measurement> measure)
    {
        var whole = measure(Result);
        if (whole.Estimate is { } estimate)
            return estimate;
        if (Runs is null)
        {
            throw new InputException(
                $"This measure is read from each run, and the study's runs take more than {new Size(Replicator<TResult>.MostBytesKept)}, "
                + "so they were not kept. Use a measure that is an Estimate, such as MaxDelay or MeanDelay, or make fewer runs.");
        }
        Measurement[] each = Runs.Count == 1 ? [whole] : [.. Runs.Select(run => measure(Alone(run)))];
        return new Estimate(each.Select(one => one.Value), each.Append(whole).Max(one => one.Unit)!);
    }

    private TResult Alone(RunOutput run)
    {
        var builder = Experiment.NewResult();
        builder.Add(run.Data);
        return builder.Build(new RunTotals(1, new Fingerprinter().Add(run.Fingerprinted()).ToString(), run.WallSeconds));
    }
}
