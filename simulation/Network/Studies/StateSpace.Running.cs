namespace TrainNetLab;

public sealed partial class StateSpace
{
    /// <summary>A request holds its scenarios whole, so each has about this many nodes, links and flows in all.</summary>
    private const int ItemsInARequest = 40_000;

    /// <summary>So many states keep a cluster busy even if each is run on one core.</summary>
    private const int ManyStates = 1_000;

    /// <summary>Many runs of a few milliseconds each would fill the store, and take as long to read from it as to make again.</summary>
    internal bool IsWorthStoring => Sets.Count <= ManyStates || Load.FrameHops(Scenario.Plan.Routes, Scenario.Duration) > 1e6;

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
        Count(0);
        bool isSeries = succeeds is null && Scenario.IsPortable && !(context.UseCache && IsWorthStoring)
            && (replications == 1 || collector.ToSimulate.Count >= ManyStates);
        if (isSeries)
        {
            await RunAsSeriesAsync(context, title, collector, replications, Count).ConfigureAwait(false);
        }
        else
        {
            int size = 1 + Scenario.Nodes.Length + Scenario.Links.Length + Scenario.Flows.Length;
            foreach (var states in collector.ToSimulate.Chunk(Math.Clamp(ItemsInARequest / size, 16, 1_000)))
                await RunEachAsync(context, title, collector, states, replications, Count).ConfigureAwait(false);
        }
        return done == total ? collector.Build(replications)
            : throw new InvalidOperationException($"The study ended after {done} of its {total} runs.");

        void Count(int runs)
        {
            done += runs;
            context.Progress?.Invoke(new StudyProgress(title, done, total));
        }
    }

    private async Task RunAsSeriesAsync(StudyContext context, string title, StateCollector collector, int replications, Action<int> count)
    {
        var states = collector.ToSimulate;
        var intact = ScenarioOf(0).Plan;
        RunCorrections.Note(intact);
        RunCorrections.Note(ScenarioOf(states[^1].Set).Plan);
        var series = new StateSeries(Scenario, [.. states.Select(state => state.Set)], replications);
        var batches = context.RunAsync(new StudyRequest(title, [new RunBatch(series, 0, states.Count)], context.UseCache))
            .SelectInParallel(batch => batch.Runs.Select(run => StateDigest.Read(run.Data)).ToList(), context.Cancellation);
        int next = 0;
        await foreach (var digests in batches.ConfigureAwait(false))
        {
            if (next == 0)
                digests[0] = digests[0].WithWarnings([.. intact.Warnings, .. digests[0].Run.Warnings]);
            digests.ForEach(digest => collector.Add(states[next++], digest));
            count(digests.Count * replications);
        }
    }

    /// <summary>Runs states as scenarios of their own. Those that come in one batch each are merged side by side.</summary>
    private async Task RunEachAsync(
        StudyContext context, string title, StateCollector collector, StateClass[] states, int replications, Action<int> count)
    {
        Scenario[] scenarios = [.. states.Select(state => ScenarioOf(state.Set))];
        var request = new StudyRequest(
            title, [.. scenarios.Select(one => new RunBatch(one, 0, replications))], context.UseCache && IsWorthStoring);
        int asked = 0, read = 0;
        var batches = context.RunAsync(request)
            .Select(batch => (Batch: batch, State: ((asked += batch.Count) - 1) / replications))
            .SelectInParallel(next => (next.Batch.Opened(), next.State,
                next.Batch.Count == replications ? Finish(Add(null, next.State, next.Batch)) : default), context.Cancellation);
        Replicator<ScenarioResult>.Merge? merge = null;
        await foreach (var (batch, state, finished) in batches.ConfigureAwait(false))
        {
            merge = finished.Result is null ? Add(merge, state, batch) : null;
            if ((read += batch.Count) % replications == 0)
            {
                var (result, digest) = merge is null ? finished : Finish(merge);
                collector.Add(states[state], digest, result);
                merge = null;
            }
            count(batch.Count);
        }

        // A merge begins only with its first batch, so that a run in this process has left its plan in the cache.
        Replicator<ScenarioResult>.Merge Add(Replicator<ScenarioResult>.Merge? begun, int state, BatchOutput batch)
        {
            begun ??= new(scenarios[state], scenarios[state].NewResult());
            begun.Add(batch);
            return begun;
        }

        (ScenarioResult Result, StateDigest Digest) Finish(Replicator<ScenarioResult>.Merge whole)
        {
            var result = whole.Build(replications).Result;
            return (result, StateDigest.Of(result, Sets.HasRates));
        }
    }
}
