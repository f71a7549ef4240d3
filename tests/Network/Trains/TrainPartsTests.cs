namespace TrainNetLab.Tests;

public class TrainPartsTests
{
    private static readonly Train Small =
        new() { Wagon = new() { Groups = [new("G1", 2, 1, 1.Milliseconds())], Screens = 1, Cameras = 0, Laptops = 0 } };

    private static readonly Train Passive = Small with { Supervisor = Supervisor.Passive };

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Supervisor.Active, 10, 16)]
    [InlineData(Supervisor.Passive, 11, 18)]
    public async Task The_papers_servers_give_ten_unique_sets_of_sixteen_and_their_orders_the_papers_states(Supervisor design, int unique,
        int all)
    {
        var train = (Small with { Supervisor = design }).ToScenario(5.Milliseconds()) with
        {
            Failures = new() { Parts = [.. ((string[])["K1", "E1", "K2", "E2"]).Select(server => new FailurePart { Node = server })] },
        };
        var study = await train.FailureStates(upTo: 4).RunAsync(cancellation: Cancel);
        Assert.Equal((10, 16, 0), (study.States.Count, study.States.Sum(state => state.Count), study.CutSets.Count));
        Assert.Equal((unique, all), (train.FailureStates().Count, train.FailureStates().Sum(state => state.Result().Train!.Count)));
    }

    [Theory]
    [InlineData(Supervisor.Active, "MS1, MS2, K1 + S, K1 + IS, K1 + MS1-IS, K2 + S, K2 + IS, K2 + MS2-IS")]
    [InlineData(Supervisor.Passive, "MS1, MS2")]
    public async Task The_trains_switches_and_cables_fail_too(Supervisor design, string cutSets)
    {
        var train = (Small with { Supervisor = design }).ToScenario(5.Milliseconds());
        foreach (bool simulateAll in (bool[])[false, true])
        {
            var study = await train.FailureStates(upTo: 2, simulateAll: simulateAll).RunAsync(cancellation: Cancel);
            Assert.Equal(cutSets, string.Join(", ", study.CutSets));
        }
    }

    [Fact]
    public async Task A_controllers_cut_cable_has_been_taken_over_before_the_counted_time()
    {
        var train = Small.ToScenario(5.Milliseconds()) with { Failures = new() { Parts = [new() { Link = ["K1", "MS1"] }] } };
        var state = (await train.FailureStates(upTo: 1).RunAsync(cancellation: Cancel))["K1-MS1"];
        Assert.Equal((true, 10), (state.MeetsDeadlines, state.Scenario.Result()["G1"].Received));
    }

    [Theory]
    [InlineData(1, 4, 4)]
    [InlineData(3, 11 * 4, 18 * 4)]
    [InlineData(4, 11 * 11, 18 * 18)]
    public void Passive_wagons_fail_over_in_pairs_and_every_state_keeps_control(int wagons, int unique, int all)
    {
        var results = (Passive with { Wagons = wagons }).FailureStates(4.Milliseconds()).Select(state => state.Result()).ToList();
        Assert.Equal((unique, all), (results.DistinctBy(result => result.Name).Count(), results.Sum(result => result.Train!.Count)));
        Assert.All(results, result => Assert.True(result.MeetsDeadlines && result.Train!.DoublyDrivenTime.Mean == 0, result.Name));
    }

    [Fact]
    public void A_repair_in_one_pair_leaves_the_drivers_of_another_alone()
    {
        var train = (Passive with { Wagons = 5, Failed = ["E4", "K4", "K3"] }).ToScenario(40.Milliseconds()) with
        {
            Faults = [Outage.Of("K1", 5.Milliseconds(), lasts: 10.Milliseconds()), Outage.Of("K5", 5.Milliseconds()),
                Outage.Of("E5", 20.Milliseconds())],
        };
        var drivers = train.Result().Train!.Drivers.ToLookup(span => span.Wagon, span => span.Server);
        Assert.Equal(["K1 E1 K1", "K2", "S", "E3", "K5 E5 S"],
            drivers.OrderBy(wagon => wagon.Key).Select(wagon => string.Join(' ', wagon)));
    }
}
