using System.Runtime.CompilerServices;

namespace TrainNetLab;

/// <summary>The outcome of adding replications until a measure's interval was narrow enough, or a cap was reached.</summary>
public sealed class Replicated<TResult> : IResult where TResult : IResult
{
    private readonly Outcome<TResult> outcome;
    private readonly string name;
    private readonly IReadOnlyList<ReplicationRound> rounds;

    internal Replicated(Outcome<TResult> outcome, string? name, IReadOnlyList<ReplicationRound> rounds) =>
        (this.outcome, this.name, this.rounds) = (outcome, Measure.Name(name), rounds);

    /// <summary>The result of all the replications.</summary>
    public TResult Result => outcome.Result;

    /// <summary>The measure, over all the replications.</summary>
    public Estimate Estimate => rounds[^1].Estimate;

    /// <summary>How many replications were run.</summary>
    public int Replications => rounds[^1].Replications;

    /// <summary>Whether the interval became as narrow as was asked. If not, the cap was reached.</summary>
    public bool IsNarrowEnough => rounds[^1].IsNarrowEnough;

    /// <inheritdoc/>
    public string Fingerprint => Result.Fingerprint;

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables =>
    [
        Table.Of(
            $"{name}: {Estimate} after {Replications:N0} replications", rounds,
            ("Replications", round => round.Replications),
            (Measure.Header(name, Estimate.Unit), round => round.Estimate),
            (Measure.Header("Half-width asked for", Estimate.Unit), round => round.Target),
            ("Narrow enough", round => round.IsNarrowEnough)) with
        {
            Notes = [.. Remark is { } remark ? [remark] : Array.Empty<string>(), .. Warnings],
        },
    ];

    private List<string> Warnings => MeasureWarnings.Of([(outcome.Experiment.Name, outcome, Estimate)]);

    private string? Remark =>
        !rounds[^1].HasEnoughValues ? $"Warning: too few of the {Replications:N0} replications gave a finite value to judge by."
        : !IsNarrowEnough
            ? $"Warning: the interval is still too wide at the cap of {Replications:N0}. Raise \"most\", or ask for less."
        : Estimate.HalfWidth == 0 ? "Warning: every replication gave the same value. A rare event may not have happened yet."
        : null;

    /// <summary>The table of rounds as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}

/// <summary>Where the estimate stood after some replications, and the half-width that was wanted of it.</summary>
internal sealed record ReplicationRound(int Replications, Estimate Estimate, double Target)
{
    /// <summary>An interval from fewer values is too often narrow by luck.</summary>
    public const int FewestValues = 10;

    public static readonly Correction FewValues =
        new(1, "RunUntil does not stop until ten replications have given its measure a value.");

    public bool HasEnoughValues =>
        double.IsFinite(Estimate.Mean) && MeasureWarnings.Known(Estimate) >= Math.Min(FewestValues, Replications);

    public bool IsNarrowEnough => HasEnoughValues && Estimate.HalfWidth <= Target;

    /// <summary>The factor by which the replications must grow, if the interval shrinks with √n.</summary>
    private double Growth =>
        (Estimate.HalfWidth ?? double.NaN) / Target is var tooWide and not double.NaN ? tooWide * tooWide : 2;

    /// <summary>How many replications the study will probably have in the end.</summary>
    public int Expected(int most) => (int)Math.Min(most, Math.Ceiling(Replications * Growth));

    /// <summary>
    /// How many replications to have at the next look: as many as the interval's shrinking with √n predicts, but from a
    /// tenth more to twice as many. It depends on the results alone, never on cores or on the order in which runs finish.
    /// </summary>
    public int Next(int most) => (int)Math.Min(most, Math.Ceiling(Replications * Math.Clamp(Growth, 1.1, 2)));
}

public static partial class Study
{
    /// <summary>Adds replications until a measure's 95% interval is as narrow as asked.</summary>
    /// <param name="experiment">What to run.</param>
    /// <param name="measure">Reads the measure from a result.</param>
    /// <param name="halfWidth">The half-width to reach, in the measure's unit.</param>
    /// <param name="relative">Or the half-width as a share of the mean: 0.01 for ±1%. With both, either will do.</param>
    /// <param name="most">The cap on replications.</param>
    /// <param name="name">What to call the measure. By default, its code.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static Task<Replicated<TResult>> RunUntilAsync<TResult>(
        Experiment<TResult> experiment, Func<TResult, Measurement> measure, double? halfWidth = null, double? relative = null,
        int most = 1_000, [CallerArgumentExpression(nameof(measure))] string? name = null, CancellationToken cancellation = default)
        where TResult : IResult =>
        RunUntilAsync(StudyContext.Local with { Cancellation = cancellation }, experiment, measure, halfWidth, relative, most, name);

    internal static async Task<Replicated<TResult>> RunUntilAsync<TResult>(
        StudyContext context, Experiment<TResult> experiment, Func<TResult, Measurement> measure, double? halfWidth, double? relative,
        int most, string? name) where TResult : IResult
    {
        if ((halfWidth ?? relative) is null || halfWidth is not (null or > 0) || relative is not (null or (> 0 and < 1)))
            throw new InputException("Say how narrow to make the interval: halfWidth: 0.5 in the measure's unit, or relative: 0.01.");
        if (most is < 2 or > Replicator<TResult>.MostRuns)
            throw new InputException($"\"most\" is {most:N0}. Give a cap from 2 to {Replicator<TResult>.MostRuns:N0} replications.");

        var replicator = new Replicator<TResult>([experiment], keepRuns: true, context.Cancellation);
        string title = $"{experiment.Name}, until the interval of {Measure.Name(name)} is narrow";
        var rounds = new List<ReplicationRound>();
        for (int wanted = Math.Min(ReplicationRound.FewestValues, most); ; wanted = rounds[^1].Next(most))
        {
            var round = context.ForRound(title, replicator.Replications, rounds.LastOrDefault()?.Expected(most) ?? wanted);
            var outcome = (await replicator.AddAsync(round, wanted - replicator.Replications).ConfigureAwait(false)).Outcomes[0];
            var estimate = outcome.Measure(measure);
            double share = double.IsNaN(estimate.Mean) ? 0 : (relative ?? 0) * Math.Abs(estimate.Mean);
            rounds.Add(new ReplicationRound(wanted, estimate, Math.Max(halfWidth ?? 0, share)));
            if (!rounds[^1].IsNarrowEnough && estimate.HalfWidth <= rounds[^1].Target)
                ReplicationRound.FewValues.Note();
            if (rounds[^1].IsNarrowEnough || wanted == most)
                return new Replicated<TResult>(outcome, name, rounds);
        }
    }
}
