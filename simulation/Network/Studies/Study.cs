using System.Collections;

namespace TrainNetLab;

/// <summary>Runs studies in a program of one's own. In a notebook, <c>Lab.Run</c> adds grains, a cache and a progress bar.</summary>
public static partial class Study
{
    /// <summary>Runs each experiment several times, on this machine's cores.</summary>
    public static Task<Study<TResult>> RunAsync<TResult>(
        IEnumerable<Experiment<TResult>> experiments, int replications = 1, CancellationToken cancellation = default)
        where TResult : IResult =>
        RunAsync(StudyContext.Local with { Cancellation = cancellation }, experiments, replications);

    internal static async Task<Study<TResult>> RunAsync<TResult>(
        StudyContext context, IEnumerable<Experiment<TResult>> experiments, int replications, bool keepRuns = false)
        where TResult : IResult =>
        await new Replicator<TResult>(experiments, keepRuns, context.Cancellation).AddAsync(context, replications)
            .ConfigureAwait(false);
}

/// <summary>The results of several experiments, by position or by name: <c>study["KiEjS"]</c>.</summary>
public sealed class Study<TResult> : IReadOnlyList<TResult>, IResult where TResult : IResult
{
    private readonly IReadOnlyList<TResult> results;

    internal Study(IReadOnlyList<Outcome<TResult>> outcomes)
    {
        Outcomes = outcomes;
        Experiments = [.. outcomes.Select(outcome => outcome.Experiment)];
        results = [.. outcomes.Select(outcome => outcome.Result)];
        Fingerprint = results.Aggregate(new Fingerprinter(), (hash, result) => hash.Add(result.Fingerprint)).ToString();
    }

    /// <summary>What was run, in the order of the results.</summary>
    public IReadOnlyList<Experiment<TResult>> Experiments { get; }

    /// <inheritdoc/>
    public string Fingerprint { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables => [Experiments[0].Compare(results)];

    /// <inheritdoc/>
    public int Count => results.Count;

    internal IReadOnlyList<Outcome<TResult>> Outcomes { get; }

    /// <inheritdoc/>
    public TResult this[int index] => results[index];

    /// <summary>The result of the experiment with this name.</summary>
    public TResult this[string name] => results.Where((_, i) => Experiments[i].Name == name).ToList() switch
    {
        [var result] => result,
        [] => throw new InputException($"The study has no \"{name}\". {Spelling.Suggest(name, Experiments.Select(e => e.Name))}"),
        _ => throw new InputException($"The study has several \"{name}\". Give each a Name of its own, or ask by position."),
    };

    /// <inheritdoc/>
    public IEnumerator<TResult> GetEnumerator() => results.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The study's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    /// <summary>A measure of each result. One that has no value at all takes the unit of the others.</summary>
    internal Estimate[] Estimates(Func<TResult, Measurement> measure)
    {
        Estimate[] estimates = [.. Outcomes.Select(outcome => outcome.Measure(measure))];
        string unit = estimates.Max(estimate => estimate.Unit)!;
        return Array.ConvertAll(estimates, each => MeasureWarnings.Known(each) == 0 ? new Estimate(each.Values, unit) : each);
    }
}
