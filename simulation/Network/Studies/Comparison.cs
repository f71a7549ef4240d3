using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>Two designs run on the same random numbers, and compared replication by replication.</summary>
public sealed class Comparison<TResult> : IResult where TResult : IResult
{
    private readonly Study<TResult> study;

    internal Comparison(Study<TResult> study, Func<TResult, Measurement> measure, string? name)
    {
        this.study = study;
        var estimates = study.Estimates(measure);
        (MeasureName, Estimates) = (Measure.Name(name), (estimates[0], estimates[1]));
        Difference = Estimates.Second - Estimates.First;
        Names = DesignNames.Of(study.Experiments[0], study.Experiments[1]);
    }

    /// <summary>The first design's result.</summary>
    public TResult First => study[0];

    /// <summary>The second design's result.</summary>
    public TResult Second => study[1];

    /// <summary>The measure in the second design less that in the first, with the 95% interval of the paired differences.</summary>
    public Estimate Difference { get; }

    /// <inheritdoc/>
    public string Fingerprint =>
        Difference.Values.Aggregate(new Fingerprinter().Add(study.Fingerprint), (hash, v) => hash.Add(v)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        new Table(
            $"{MeasureName}, over {Pairs} paired replications",
            ["Design", Measure.Header(MeasureName, Difference.Unit)],
            [[Names.First, Estimates.First], [Names.Second, Estimates.Second], ["Difference, second less first", Difference]])
        {
            Notes = [Verdict, .. Warnings()],
        },
    ];

    internal string MeasureName { get; }

    internal (string First, string Second) Names { get; }

    internal (Estimate First, Estimate Second) Estimates { get; }

    /// <summary>How many replications gave the measure in both designs, if not all did: <c>7 of 10</c>.</summary>
    internal string Pairs =>
        IsComplete ? $"{Difference.Values.Count}" : $"{MeasureWarnings.Known(Difference)} of {Difference.Values.Count}";

    internal bool IsComplete => MeasureWarnings.Known(Difference) == Difference.Values.Count;

    private string Verdict =>
        IsComplete || !HasInterval ? Finding : $"Counting only the pairs in which both gave a value: {Finding}";

    private bool HasInterval => Difference.HalfWidth is < double.PositiveInfinity;

    private string Finding =>
        Difference.HalfWidth is null ? "Fewer than two replications gave the measure in both designs, so there is no interval."
        : !HasInterval ? "The measure is not finite, so there is no interval."
        : Difference.ExcludesZero ? $"It is {(Difference.Mean > 0 ? "higher" : "lower")} in the second: the 95% interval excludes zero."
        : Difference.HalfWidth == 0 ? "It is the same in every replication."
        : "No difference is shown: the 95% interval includes zero.";

    /// <summary>The same runs, compared on another measure.</summary>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="name">What to call it. By default, its code.</param>
    public Comparison<TResult> On(Func<TResult, Measurement> measure, [CallerArgumentExpression(nameof(measure))] string? name = null) =>
        new(study, measure, name);

    /// <summary>The comparison's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();

    private List<string> Warnings()
    {
        var warnings = MeasureWarnings.Of(
            [(Names.First, study.Outcomes[0], Estimates.First), (Names.Second, study.Outcomes[1], Estimates.Second)]);
        const string Seeds =
            "Warning: the designs have different seeds, so pairing does not narrow the interval. Give them the same Seed.";
        return study.Experiments[0].Seed == study.Experiments[1].Seed ? warnings : [.. warnings, Seeds];
    }
}

public static partial class Study
{
    /// <summary>Runs two designs on the same random numbers, and estimates the difference in a measure.</summary>
    /// <param name="first">The design to compare with.</param>
    /// <param name="second">The other design.</param>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="replications">How many pairs of runs to make; at least two.</param>
    /// <param name="name">What to call the measure. By default, its code.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static Task<Comparison<TResult>> CompareAsync<TResult>(
        Experiment<TResult> first, Experiment<TResult> second, Func<TResult, Measurement> measure, int replications = 33,
        [CallerArgumentExpression(nameof(measure))] string? name = null, CancellationToken cancellation = default)
        where TResult : IResult =>
        CompareAsync(StudyContext.Local with { Cancellation = cancellation }, first, second, measure, replications, name);

    internal static async Task<Comparison<TResult>> CompareAsync<TResult>(
        StudyContext context, Experiment<TResult> first, Experiment<TResult> second, Func<TResult, Measurement> measure, int replications,
        string? name) where TResult : IResult =>
        replications < 2
            ? throw new InputException("A comparison needs an interval, and so at least 2 replications.")
            : new(await RunAsync(context, [first, second], replications, keepRuns: true).ConfigureAwait(false), measure, name);
}
