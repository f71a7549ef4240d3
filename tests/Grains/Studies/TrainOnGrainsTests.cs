using CsCheck;
using static TrainNetLab.Grains.Tests.TestLab;

namespace TrainNetLab.Grains.Tests;

public sealed class TrainOnGrainsTests(TestLab fixture) : IClassFixture<TestLab>
{
    private static readonly Gen<Scenario> Trains =
        from supervisor in Gen.Enum<Supervisor>()
        from phases in Gen.Enum<Phases>()
        from priority in Gen.Int[0, 7].Nullable(0.5)
        from buffer in Gen.Int[2, 20].Select(size => size.Kilobytes()).Nullable(0.5)
        from failed in Gen.Shuffle("K2 E1 E2".Split()).Select(Gen.Int[0, 3], (servers, count) => servers[..count])
        from outage in Gen.Bool
        from seed in Gen.Long
        let train = new Train { Supervisor = supervisor, Phases = phases, ControlPriority = priority, Buffer = buffer }
        // Busy passengers bring Wi-Fi and TCP into so short a run.
        let wagon = new Wagon { Profiles = [new("web", 100.Milliseconds(), 5.Kilobytes())] }
        select (train with { Wagon = wagon, Failed = [.. failed] }).ToScenario(20.Milliseconds()) with
        {
            Seed = seed,
            Faults = outage ? [Outage.Of("K1", 5.Milliseconds())] : [],
        };

    [Fact]
    public async Task Any_trains_fingerprint_is_the_same_on_any_number_of_threads_on_grains_and_from_the_store()
    {
        var random = new PCG(stream: 1, seed: 8);
        Scenario[] trains = [.. Enumerable.Range(0, 12).Select(_ => Trains.Generate(random, null, out var _))];
        IStudyRunner[] runners = [new LocalRunner(1), new LocalRunner(2), new LocalRunner(7), fixture.Lab.Runner, fixture.Lab.Runner];

        var studies = new List<Study<ScenarioResult>>();
        foreach (var runner in runners)
            studies.Add(await Study.RunAsync(new StudyContext(runner) { Cancellation = Cancellation }, trains, 3));

        Assert.All(studies, study => Assert.Equal(studies[0].Select(r => r.Fingerprint), study.Select(r => r.Fingerprint)));
        Assert.Equal(trains.Length, studies[0].DistinctBy(result => result.Fingerprint).Count());
        Assert.Equal([36L, 0], fixture.Lab.Studies("").Select(study => study.Cached));
    }

    [Fact]
    public async Task Failure_states_that_workers_boil_down_give_the_tables_of_states_that_are_run_one_by_one()
    {
        var queue = Networks.Queue with { Duration = 2.Milliseconds() };
        var states = (queue with
        {
            Nodes = [.. queue.Nodes, new Switch("spare")],
            Links = [.. queue.Links, new("a", "spare", 500.Mbps()), new("spare", "b", 500.Mbps())],
            Recovery = [new(RecoveryProtocol.Reroute) { After = 1.Milliseconds() }],
            Failures = new() { Rate = new FailureRate(1e-3), Repair = 24.Hours() },
        }).FailureStates(upTo: 2, simulateAll: true);
        var context = new StudyContext(fixture.Lab.RunnerFor("cy")) { Cancellation = Cancellation };

        var (each, boiled) = (await states.RunAsync(context, 1, null), await states.RunAsync(context with { UseCache = false }, 1, null));

        Assert.Equal(each.Fingerprint, boiled.Fingerprint);
        Assert.Equal(string.Join('\n', each.Tables), string.Join('\n', boiled.Tables));
        Assert.Equal(each.Delays("f").Fingerprint, boiled.Delays("f").Fingerprint);
        Assert.Equal((await states[1].RunAsync(1, Cancellation))["f"].Delay!.Max, boiled.States[1].MaxDelay("f"));
    }

    [Fact]
    public async Task A_replication_is_the_same_alone_on_a_grain_as_in_a_batch()
    {
        var train = (Train.TwoWagon with { Phases = Phases.Aligned }).ToScenario(20.Milliseconds());
        var batch = await new LocalRunner(2).RunAsync(new("batch", [new(train, 0, 6)]), Cancellation).SelectMany(some => some.Runs)
            .ToListAsync(Cancellation);
        var alone = await fixture.Lab.RunnerFor("ada").RunAsync(new("alone", [new(train, 4, 1)]), Cancellation).SingleAsync(Cancellation);

        Assert.Equal(batch[4].Data, alone.Runs[0].Data);
        Assert.NotEqual(batch[3].Data, alone.Runs[0].Data);
    }

    [Fact]
    public async Task Replicating_a_train_until_its_interval_is_narrow_stops_at_the_same_place_on_grains_as_on_one_thread()
    {
        var train = Train.TwoWagon.ToScenario(5.Milliseconds());
        IStudyRunner[] runners = [new LocalRunner(1), fixture.Lab.RunnerFor("bo")];
        var outcomes = await Task.WhenAll(runners.Select(runner => Study.RunUntilAsync(
            new StudyContext(runner), train, r => r["G1"].Delay?.Max, halfWidth: null, relative: 0.02, most: 200, name: null)));

        Assert.InRange(outcomes[0].Replications, 11, 199);
        Assert.Equal(outcomes[0].ToString(), outcomes[1].ToString());
        Assert.Equal(outcomes[0].Fingerprint, outcomes[1].Fingerprint);
    }
}
