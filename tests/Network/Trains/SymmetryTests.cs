namespace TrainNetLab.Tests;

public class SymmetryTests
{
    private static readonly Scenario Slow = (Train.TwoWagon with { TrunkRate = 100.Mbps() }).ToScenario(50.Milliseconds());

    private static readonly Scenario Loaded = Slow with
    {
        Nodes = [new("rec"), new("src")],
        Links = [new("src", "MS1", 1.Gbps()), new("rec", "IS", 1.Gbps())],
        Flows = [new("diag", "src", "rec") { Payload = 20.Kilobytes(), Period = 10.Milliseconds() }],
    };

    [Fact]
    public void With_a_flow_out_of_one_wagon_each_controllers_failure_is_a_state_of_its_own()
    {
        var states = Loaded.FailureStates();
        Assert.Equal(16, states.Count);
        Assert.Subset(states.Select(state => state.Name).ToHashSet(), Slow.FailureStates().Select(state => state.Name).ToHashSet());
        var (first, second) = (states.Single(s => s.Name == "KjEiEjS").Result(2), states.Single(s => s.Name == "KiEiEjS").Result(2));
        Assert.Equal(["K1"], first.Scenario.Train!.Failed);
        Assert.Equal((396, 0, 1), (first["G1"].Late, second["G1"].Late, first.Train!.Count));
        Assert.Contains("Meets deadlines", Loaded.Compare([first, second]).Headers);
    }

    [Theory]
    [InlineData("flows: [{ name: f, from: S, to: IS, frame: 64 B, period: 1 ms }]", 20)]
    [InlineData("flows: [{ name: f, from: S, to: [K3, K1, K2], frame: 64 B, period: 1 ms }]", 20)]
    [InlineData("flows: [{ name: f, from: S, to: [K1, K2], frame: 64 B, period: 1 ms }]", 40)]
    [InlineData("flows: [{ name: f, from: S, to: [K1, E2], frame: 64 B, period: 1 ms }]", 64)]
    [InlineData("flows: [{ name: f, from: W2.camera1, to: S, frame: 64 B, period: 1 ms }]", 40)]
    [InlineData("nodes: [{ name: phone, wifi: AP3 }]", 40)]
    [InlineData("links: [{ from: MS1, to: MS2, rate: 1 Gbps }]", 64)]
    [InlineData("faults: [{ node: IS, at: 1 ms }]", 20)]
    [InlineData("faults: [{ link: [MS1, IS], at: 1 ms }]", 40)]
    [InlineData("faults: [{ link: MS1-IS, at: 1 ms }]", 40)]
    [InlineData("ports: [{ at: [MS1, MS2, MS3], towards: IS, express: [7] }]", 20)]
    [InlineData("ports: [{ at: IS, towards: MS2, express: [7] }]", 40)]
    public void Wagons_are_swapped_only_if_all_additions_treat_them_alike(string addition, int unique)
    {
        var states = TrainStates.Of(Scenario.Parse($"train: {{ wagons: 3 }}\n{addition}"));
        Assert.Equal((unique, 64), (states.DistinctBy(state => state.Name).Count(), states.Sum(state => state.Count)));
    }

    [Fact]
    public void A_process_in_one_wagon_sets_it_apart_in_the_passive_design_too() => Assert.Equal(18,
        (Train.TwoWagon with { Supervisor = Supervisor.Passive }).ToScenario().WithProcess("E2", _ => []).FailureStates()
            .DistinctBy(state => state.Name).Count());

    [Fact]
    public void Additions_to_states_that_were_already_merged_get_a_warning()
    {
        var late = Slow.FailureStates().Select(state => Loaded with { Name = state.Name, Train = state.Train }).ToList();
        Assert.Contains(Scenario.NotesOn(late), note =>
            note.StartsWith("Warning: 6 of the mirror states are missing", StringComparison.Ordinal));
        Assert.DoesNotContain(Scenario.NotesOn(Loaded.FailureStates()), note => note.StartsWith("Warning", StringComparison.Ordinal));
        Assert.Empty(Scenario.NotesOn(Slow.FailureStates()));
    }
}
