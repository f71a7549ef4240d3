namespace TrainNetLab;

/// <summary>Runs replications in turn on the calling thread, each with whatever taps its caller puts on it.</summary>
internal static class Replays
{
    public const int Most = 1_000_000;

    public static ScenarioResult Run(Scenario scenario, int replications, Func<int, ScenarioRun> start, CancellationToken cancellation)
    {
        var builder = scenario.NewResult();
        double seconds = 0;
        string fingerprint = Run(replications, start, run =>
        {
            builder.Add(run.Data);
            seconds += run.WallSeconds;
        }, cancellation);
        return builder.Build(new RunTotals(replications, fingerprint, seconds));
    }

    /// <summary>Makes a result's runs again, and makes sure that they are the same.</summary>
    public static void Repeat(ScenarioResult result, Func<int, ScenarioRun> start, CancellationToken cancellation, Action? done = null)
    {
        if (Run(result.Replications, start, _ => done?.Invoke(), cancellation) != result.Fingerprint)
        {
            throw new InputException($"A replay of {result.Name} went otherwise than its run. "
                + (result.Scenario is { Processes: [], Disciplines: [] }
                ? "Ask a whole result, and not a measure's single replication."
                : "Let each process and discipline draw only from its own Random, and keep nothing between runs."));
        }
    }

    /// <summary>The rows of the results that have these names; for null, all flows and control loops.</summary>
    public static List<int> SeriesNamed(Plan plan, IEnumerable<string>? flows)
    {
        var known = plan.Series.Index().Where(row => row.Item.Kind is SeriesKind.Messages or SeriesKind.Loop).ToList();
        var named = known.DistinctBy(row => row.Item.Name).ToDictionary(row => row.Item.Name, row => row.Index);
        return flows is null ? [.. known.Select(row => row.Index)] :
        [
            .. flows.Distinct().Select(name => named.TryGetValue(name ?? "", out int index) ? index
                : throw new InputException($"{plan.Scenario.Name} has no flow \"{name}\". {Spelling.Suggest(name ?? "", named.Keys)}")),
        ];
    }

    private static string Run(int replications, Func<int, ScenarioRun> start, Action<RunOutput> done, CancellationToken cancellation)
    {
        var fingerprint = new Fingerprinter();
        for (int replication = 0; replication < replications; replication++)
        {
            cancellation.ThrowIfCancellationRequested();
            var run = start(replication).Run(cancellation);
            fingerprint.Add(run.Fingerprinted());
            done(run);
        }
        return fingerprint.ToString();
    }
}
