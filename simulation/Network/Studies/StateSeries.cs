using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>
/// Many failure states of one scenario, as one experiment. Its runs are the states, each with its replications merged and boiled
/// down where they were made. The scenario then travels once, and the caller plans no state.
/// </summary>
/// <param name="Intact">The scenario of the state space.</param>
/// <param name="Sets">Each state's number in that space.</param>
/// <param name="Replications">How many runs to make of each.</param>
internal sealed record StateSeries(Scenario Intact, ImmutableArray<int> Sets, int Replications) : Experiment(Intact.Name)
{
    private StateSpace Space => field ??= new StateSpace(Intact, upTo: null, downTo: null, simulateAll: true);

    /// <summary>The intact state's warnings can name a file, which is no part of a run, so they are left to the caller.</summary>
    private IReadOnlyList<string> CommonWarnings => field ??= Space.ScenarioOf(0).Plan.Warnings;

    internal override void Check()
    {
        if (Replications < 1 || Sets.Any(set => set < 0 || set >= Space.Sets.Count))
            throw new InputException($"The study asks for failure states that {Name} does not have.");
    }

    internal override RunOutput Run(int replication, CancellationToken cancellation)
    {
        var state = Space.ScenarioOf(Sets[replication]);
        var merge = new Replicator<ScenarioResult>.Merge(state, state.NewResult());
        for (int run = 0; run < Replications; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            merge.Add(new BatchOutput([state.Run(run, cancellation)]));
        }
        var result = merge.Build(Replications).Result;
        var digest = StateDigest.Of(result, Space.Sets.HasRates);
        return new RunOutput(digest.WithWarnings([.. digest.Run.Warnings.Except(CommonWarnings)]).ToBytes(), result.WallSeconds);
    }
}
