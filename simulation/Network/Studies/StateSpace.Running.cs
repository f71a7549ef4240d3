namespace TrainNetLab;

public sealed partial class StateSpace
{
    /// <summary>A request holds its scenarios whole, so each has about this many nodes, links and flows in all.</summary>
    private const int ItemsInARequest = 40_000;

    /// <summary>Many runs of a few milliseconds each would fill the store, and take as long to read from it as to make again.</summary>
    internal bool IsWorthStoring => Sets.Count <= 1_000 || Load.FrameHops(Scenario.Plan.Routes, Scenario.Duration) > 1e6;

    /// <summary>Runs the states on this machine's cores, without a lab or a cache.</summary>
    /// <param name="replications">How many independent runs to make of each state.</param>
    /// <param name="succeeds">A test of success in place of the deadlines. With one, every state is simulated.</param>
    /// <param name="cancellation">Stops the study.</param>
    public Task<FailureStudy> RunAsync(
        int replications = 1, Func<ScenarioResult, bool>? succeeds = null, CancellationToken cancellation = default) =>
        RunAsync(StudyContext.Local with { Cancellation = cancellation }, replications, succeeds);

    internal async Task<FailureStudy> RunAsync(StudyContext context, int replications, Func<ScenarioResult, bool>? succeeds)
    {
        const int MostRuns = Replicator<ScenarioResult>.MostRuns;
        var collector = new StateCollector(this, succeeds, context.Cancellation);
        long total = (long)collector.ToSimulate.Count * replications, done = 0;
        if (total is < 1 or > MostRuns)
        {
            throw new InputException($"A study of {collector.ToSimulate.Count:N0} states × {replications:N0} replications cannot run. "
                + $"Ask for 1 to {MostRuns / collector.ToSimulate.Count:N0} replications.");
        }
        string title = $"Failure states of {Scenario.Name}";
        var runner = Scenario.IsPortable ? context.Runner : LocalRunner.AllCores;
        bool useCache = context.UseCache && IsWorthStoring;
        int size = 1 + Scenario.Nodes.Length + Scenario.Links.Length + Scenario.Flows.Length;
        context.Progress?.Invoke(new StudyProgress(title, done, total));
        foreach (var states in collector.ToSimulate.Chunk(Math.Clamp(ItemsInARequest / size, 16, 1_000)))
        {
            Scenario[] scenarios = [.. states.Select(state => ScenarioOf(state.Set))];
            var request = new StudyRequest(title, [.. scenarios.Select(one => new RunBatch(one, 0, replications))], useCache);
            var runs = runner.RunAsync(request, context.Cancellation).GetAsyncEnumerator(context.Cancellation);
            await using (runs.ConfigureAwait(false))
            {
                foreach (var (state, scenario) in states.Zip(scenarios))
                    collector.Add(state, await MergeAsync(scenario, runs).ConfigureAwait(false));
                // The runner learns that the request is complete only when it is asked for more.
                await runs.MoveNextAsync().ConfigureAwait(false);
            }
        }
        return collector.Build(replications);

        async Task<ScenarioResult> MergeAsync(Scenario scenario, IAsyncEnumerator<BatchOutput> runs)
        {
            Replicator<ScenarioResult>.Merge? merge = null;
            for (int replication = 0; replication < replications; replication += runs.Current.Count)
            {
                if (!await runs.MoveNextAsync().ConfigureAwait(false))
                    throw new InvalidOperationException($"The study ended after {done} of its {total} runs.");
                // Only now, so that a run in this process has left its plan in the cache.
                (merge ??= new(scenario, scenario.NewResult())).Add(runs.Current);
                context.Progress?.Invoke(new StudyProgress(title, done += runs.Current.Count, total));
            }
            return merge!.Build(replications).Result;
        }
    }
}
