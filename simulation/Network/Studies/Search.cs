namespace TrainNetLab;

/// <summary>The outcome of a search for the largest value of a setting that still meets a condition.</summary>
public sealed class Search<TValue, TResult> : IResult where TResult : IResult
{
    private readonly IReadOnlyList<SearchTrial<TValue, TResult>> trials;

    internal Search(IReadOnlyList<SearchTrial<TValue, TResult>> trials)
    {
        this.trials = trials;
        var study = new Study<TResult>([.. trials.Select(trial => trial.Sweep.Study.Outcomes[0])]);
        Tried = new Sweep<TResult>([.. trials.Select(trial => trial.Sweep.Points[0])], study);
    }

    /// <summary>Whether any value meets the condition.</summary>
    public bool Found => trials[0].Meets;

    /// <summary>The largest value that meets the condition. It is an error to ask if none does.</summary>
    public TValue Largest => Best.Value;

    /// <summary>The result at that value.</summary>
    public TResult Result => Best.Sweep[0];

    /// <summary>The values that were run, from the smallest, with their results.</summary>
    public Sweep<TResult> Tried { get; }

    /// <inheritdoc/>
    public string Fingerprint =>
        trials.Aggregate(new Fingerprinter().Add(Tried.Fingerprint), (hash, t) => hash.Add(t.Meets ? 1 : 0)).ToString();

    /// <inheritdoc/>
    public IReadOnlyList<Table> Tables
    {
        get
        {
            var tried = Tried.Tables[0];
            int settings = Tried.Settings.Count;
            var verdicts = Table.Of(Answer, trials, ("Tried", trial => trial.Name), ("Passes", trial => trial.Meets));
            return tried.Rows.Count != trials.Count ? [verdicts with { Notes = Notes }, tried] :
            [
                new Table(
                    Answer,
                    [.. tried.Headers.Take(settings), "Passes", .. tried.Headers.Skip(settings)],
                    tried.Rows.Select((row, i) => row.Take(settings).Append(trials[i].Meets).Concat(row.Skip(settings)).ToArray()))
                {
                    Notes = [.. Notes, .. tried.Notes],
                },
            ];
        }
    }

    private string[] Notes
    {
        get
        {
            const string Assumption = "The search assumes that a value fails if a smaller one does.";
            var last = Tried.Study.Outcomes[^1];
            return trials[^1].Meets && last.Experiment.NothingToJudge(last.Result) is { } why
                ? [$"Warning: {why}", Assumption]
                : [Assumption];
        }
    }

    private SearchTrial<TValue, TResult> Best =>
        trials.LastOrDefault(trial => trial.Meets) ?? throw new InputException($"{Answer}. Search from a smaller value.");

    private string Answer =>
        !Found ? $"No value passes, not even {trials[0].Name}"
        : trials[^1].Meets ? $"Even the last value passes, {Best.Name}: the limit lies beyond it"
        : $"The largest that passes is {Best.Name}";

    /// <summary>The search's table as plain text.</summary>
    public override string ToString() => Tables[0].ToString();
}

/// <summary>One value that a search ran, as a sweep of one point.</summary>
internal sealed record SearchTrial<TValue, TResult>(TValue Value, Sweep<TResult> Sweep, bool Meets) where TResult : IResult
{
    public string Name => Sweep.Study.Experiments[0].Name;
}

public static partial class Study
{
    private const int MostCandidates = 1_000_000;

    /// <summary>Finds the last of some values at which a design meets a condition, running only a few of them.</summary>
    /// <param name="values">The values, from the easiest to the hardest. Once one fails, those after it are taken to fail.</param>
    /// <param name="build">Makes the design for a value. Its parameter's name is the setting's.</param>
    /// <param name="meets">Whether a result is good enough.</param>
    /// <param name="replications">How many runs to make at each value that is tried.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public static Task<Search<T, TResult>> LargestAsync<T, TResult>(
        IEnumerable<T> values, Func<T, Experiment<TResult>> build, Func<TResult, bool> meets, int replications = 1,
        CancellationToken cancellation = default) where TResult : IResult =>
        LargestAsync(StudyContext.Local with { Cancellation = cancellation }, values, build, meets, replications);

    internal static async Task<Search<T, TResult>> LargestAsync<T, TResult>(
        StudyContext context, IEnumerable<T> values, Func<T, Experiment<TResult>> build, Func<TResult, bool> meets, int replications,
        Delegate? written = null) where TResult : IResult
    {
        var candidates = values.Take(MostCandidates + 1).ToList();
        if (candidates.Count is 0 or > MostCandidates)
            throw new InputException($"A search needs from 1 to {MostCandidates:N0} values to choose from.");
        var trials = new SortedList<int, SearchTrial<T, TResult>>();
        int passed = -1, failed = candidates.Count;
        var settings = Setting.Of(written ?? build, candidates[0]).Select(setting => setting.Name);
        string title = $"Search for the largest {string.Join(", ", settings)}";
        InputException? refusal = null;
        while (failed - passed > 1)
        {
            // Large values are the slow ones, and may overload the network: so go up in doubling steps, and only then halve.
            int next = failed == candidates.Count ? Math.Clamp((2 * passed) + 1, passed + 1, failed - 1) : (passed + failed) / 2;
            // A guess while the steps still double, and then the most that halving can take.
            int trialsLeft = 1 + (int)Math.Log2(failed == candidates.Count ? 2 * (next + 1) : failed - passed - 1);
            long done = (long)trials.Count * replications;
            var round = context.ForRound(title, done, done + ((long)trialsLeft * replications));
            Sweep<TResult> sweep;
            try
            {
                sweep = await SweepAsync(round, Grid([candidates[next]], build, written), replications).ConfigureAwait(false);
            }
            catch (InputException e)
            {
                // A value that cannot run, as under a backlog without bound, does not matter if a smaller one fails.
                (failed, refusal) = (next, e);
                continue;
            }
            trials[next] = new(candidates[next], sweep, meets(sweep[0]));
            (passed, failed) = trials[next].Meets ? (next, failed) : (passed, next);
        }
        return refusal is null || trials.ContainsKey(failed) ? new Search<T, TResult>([.. trials.Values])
            : passed < 0 ? throw refusal
            : throw new InputException([new Problem($"{trials[passed].Name} passes, but the next value cannot run."), .. refusal.Problems]);
    }
}
