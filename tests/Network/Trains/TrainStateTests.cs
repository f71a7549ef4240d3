namespace TrainNetLab.Tests;

public class TrainStateTests
{
    private static readonly Train Active = Train.TwoWagon, Passive = Train.TwoWagon with { Supervisor = Supervisor.Passive };

    [Fact]
    public void The_active_design_has_the_papers_ten_states() => Assert.Equal(
        "KiKjEiEjS 1 2, KiEiEjS 2 2, EiEjS 1 2, KiKjEiS 2 1, KiEiS 2 1, KiEjS 2 1, EiS 2 1, KiKjS 1 0, KiS 2 0, S 1 0", States(Active));

    [Fact]
    public void The_passive_design_has_the_papers_eleven() => Assert.Equal(
        "KiKjEiEjS 1 2, KiEiEjS 2 1, EiEjS 1 0, KiKjEiS 2 1, KiEiS 2 0, KiEjS 2 0, EiS-own 2 0, EiS-other 2 0, KiKjS 1 0, KiS 2 0, S 1 0",
        States(Passive));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    public void The_unique_states_of_N_wagons_stand_for_four_to_the_N(int n)
    {
        var states = TrainStates.Of((Active with { Wagons = n }).ToScenario());
        Assert.Equal((n + 1) * (n + 2) * (n + 3) / 6, states.DistinctBy(state => state.Name).Count());
        Assert.Equal(Math.Pow(4, n), states.Sum(state => state.Count));
    }

    [Fact]
    public void Unlike_wagons_are_not_swapped()
    {
        var states = TrainStates.Of((Active with { Wagons = 3, MakeUp = [new() { Screens = 0 }] }).ToScenario());
        Assert.Equal((40, 64.0), (states.DistinctBy(state => state.Name).Count(), states.Sum(state => state.Count)));
    }

    [Theory]
    [InlineData("K1 K2 E2", "EiS-own")]
    [InlineData("K2 E2 K1", "EiS-other")]
    public void The_order_of_failures_decides_which_wagon_a_lone_entertainment_server_drives(string failed, string state) =>
        Assert.Equal(state, (Passive with { Failed = [.. failed.Split(' ')] }).ToScenario().Name);

    [Fact]
    public void State_S_carries_130_95_Mbps_and_is_the_same_in_both_designs()
    {
        var (active, passive) = (Last(Active), Last(Passive));
        Assert.Equal((143_750 * 78 * 8 / 1e6) + (8 * 5 * 1518 / 1472.0), active.Train!.IntermediateSwitchMbps, 0.05);
        Assert.Equal(active.Fingerprint, passive.Fingerprint);

        static ScenarioResult Last(Train train) => train.FailureStates(800.Milliseconds())[^1].Result();
    }

    [Theory]
    [InlineData(Supervisor.Active, Phases.Random)]
    [InlineData(Supervisor.Passive, Phases.Aligned)]
    public void In_every_state_each_cycle_of_each_loop_is_closed_in_time(Supervisor supervisor, Phases phases)
    {
        foreach (var scenario in (Active with { Supervisor = supervisor, Phases = phases }).FailureStates(32.Milliseconds()))
        {
            var result = scenario.Result();
            Assert.Equal([60 * 32, 100 * 2, 20 * 2], result.Train!.Groups.Select(group => group.Received));
            Assert.Equal((true, 0, 0), (result.MeetsDeadlines, result.Train.ControlDropped, result.Train.DuplicateCommands));
            Assert.Equal(result.Train.EntertainedWagons * 300, result["video"].ThroughputMbps, 15.0);
        }
    }

    [Fact]
    public void An_unhindered_loop_takes_its_hops_its_second_sample_and_its_processing()
    {
        // A frame of 78 B takes 688 ns and a cable 125 ns, twice each way, with 151.515 ns in the switch. The second sample
        // comes 784 ns later.
        var result = (Active with { ProcessingTime = 10.Microseconds() }).ToScenario(50.Milliseconds()).Result();
        Assert.Equal(new Time(2 * 1_777_515) + 10.Microseconds(), result["G1"].Delay!.Min);
        Assert.Equal(result["G1"].Delay!.Min + 784.Nanoseconds(), result["G2"].Delay!.Min);
    }

    [Fact]
    public void With_aligned_phases_the_first_cycle_is_like_every_other()
    {
        var train = Active with { Phases = Phases.Aligned, Wagon = new() { Screens = 0, Cameras = 0, Laptops = 0 } };
        var (first, five) = (train.ToScenario(16.Milliseconds()).Result(), train.ToScenario(80.Milliseconds()).Result());
        Assert.Equal(first.Train!.Groups.Select(group => group.Delay!.Mean), five.Train!.Groups.Select(group => group.Delay!.Mean));
    }

    [Fact]
    public void Passengers_visit_at_their_profiles_rate_and_wait_at_least_for_the_air()
    {
        var quiet = Active with
        {
            Failed = ["E2"],
            Watchdog = new() { Period = 1.Seconds() },
            Wagon = new() { Groups = [], Screens = 0, Cameras = 0 },
        };
        var result = quiet.ToScenario(20.Minutes()).Result();
        foreach (var profile in quiet.Wagon.Profiles)
        {
            double expected = 60 * (20.Minutes() / profile.Interval);
            Assert.Equal(expected, result[profile.Name].Sent, 4 * Math.Sqrt(expected));
            Assert.InRange(result[profile.Name].Sent - result[profile.Name].Received, 0, 1);
            Assert.True(result[profile.Name].Delay!.Min.TotalSeconds > profile.Size.Bytes * 8 / 54e6);
        }
    }

    private static string States(Train train) => string.Join(", ", train.FailureStates(1.Microseconds())
        .Select(scenario => scenario.Result()).Select(result => $"{result.Name} {result.Train!.Count} {result.Train.EntertainedWagons}"));
}
