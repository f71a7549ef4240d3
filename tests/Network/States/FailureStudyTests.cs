namespace TrainNetLab.Tests;

public class FailureStudyTests
{
    /// <summary>A rate of 1e-3 /h and a repair of 10 h.</summary>
    private const double Q = 0.01 / 1.01, P = 1 - Q;

    private static readonly Failures Rated = new() { Rate = new FailureRate(1e-3), Repair = 10.Hours() };

    private static readonly Scenario Series = Network("a-s1 s1-s2 s2-b", Message("f", "a", "b"));

    private static readonly Scenario Parallel = Network("a-s1 c1-s1 c2-s1 s1-s2 c3-s2", Message("f", "a", "control")) with
    {
        Services = [new("control", ["c1", "c2", "c3"])],
        Failures = Rated with { Parts = [new() { Node = "c1" }, new() { Node = "c2" }, new() { Node = "c3" }] },
    };

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Parts_in_series_are_each_a_single_point_of_failure()
    {
        var study = await Run(Series.FailureStates(upTo: 3));
        Assert.Equal(["s1", "s2", "s1-s2"], study.SinglePointsOfFailure);
        AssertUnavailability(1 - (P * P * P), study);
        Assert.Equal(P * P, study.Importance["s1"].Birnbaum!.Value, 12);
        Assert.Equal(P * P * Q / (1 - (P * P * P)), study.Importance["s1"].Criticality!.Value, 12);
        Assert.Equal(7, study.States.Count(state => state.Skipped == "disconnected"));
    }

    [Fact]
    public async Task Servers_in_parallel_fail_only_together()
    {
        var study = await Run(Parallel.FailureStates(upTo: 3));
        Assert.Equal("c1 + c2 + c3", Assert.Single(study.CutSets).ToString());
        AssertUnavailability(Q * Q * Q, study);
        Assert.Equal((0.25, 3), (study.Importance["c2"].Structural, study.Importance["c2"].SmallestCutSet));
    }

    [Fact]
    public async Task What_was_not_run_is_in_the_high_end_alone()
    {
        var rare = Parallel with { Failures = Parallel.Failures! with { Rate = new FailureRate(1e-9) } };
        var (low, high) = (await Run(rare.FailureStates(upTo: 2))).Unavailability!;
        Assert.Equal(0, low);
        Assert.Equal(1, high / Math.Pow(1e-8 / (1 + 1e-8), 3), 12);
    }

    [Fact]
    public async Task Three_out_of_five_by_a_test_of_ones_own_gives_the_binomial_sum()
    {
        int[] five = [1, 2, 3, 4, 5];
        var net = Network(string.Join(' ', five.Select(n => $"a{n}-s1").Append("b-s1")),
            [.. five.Select(n => Message($"f{n}", $"a{n}", "b"))]) with
        {
            Failures = Rated with { Parts = [.. five.Select(n => new FailurePart { Node = $"a{n}" })] },
        };
        var study = await net.FailureStates(upTo: 5).RunAsync(1, result => result.Flows.Count(flow => flow.Received > 0) >= 3, Cancel);
        AssertUnavailability((10 * Math.Pow(Q, 3) * P * P) + (5 * Math.Pow(Q, 4) * P) + Math.Pow(Q, 5), study);
        Assert.Equal((10, 32), (study.CutSets.Count, study.States.Count));

        var byDeadline = await Run(net.FailureStates(upTo: 5));
        Assert.Equal([1, 5, 10, 10, 5, 1], byDeadline.States.Select(state => state.Count));
        Assert.Equal(5, byDeadline.CutSets.Count);
    }

    [Theory]
    [InlineData(RecoveryProtocol.Reroute, false)]
    [InlineData(RecoveryProtocol.Reroute, true)]
    [InlineData(RecoveryProtocol.Rstp, false)]
    [InlineData(RecoveryProtocol.Rstp, true)]
    public async Task The_bridge_network_has_its_four_cut_sets_and_its_polynomial(RecoveryProtocol protocol, bool simulateAll)
    {
        string[] links = ["s1-s2", "s1-s3", "s2-s3", "s2-s4", "s3-s4"];
        var net = Network($"{string.Join(' ', links)} a-s1 b-s4", Message("f", "a", "b")) with
        {
            Recovery = [By(protocol)],
            Failures = Rated with { Parts = [.. links.Select(link => new FailurePart { Link = [link] })] },
        };
        var study = await Run(net.FailureStates(upTo: 5, simulateAll: simulateAll));
        AssertUnavailability((2 * Q * Q) + (2 * Math.Pow(Q, 3)) - (5 * Math.Pow(Q, 4)) + (2 * Math.Pow(Q, 5)), study);
        Assert.Equal(["s1-s2 + s1-s3", "s2-s4 + s3-s4", "s1-s2 + s2-s3 + s3-s4", "s1-s3 + s2-s3 + s2-s4"],
            study.CutSets.Select(cut => $"{cut}"));
    }

    [Theory]
    [InlineData(RecoveryProtocol.Reroute)]
    [InlineData(RecoveryProtocol.Rstp)]
    [InlineData(RecoveryProtocol.Mrp)]
    public async Task A_ring_with_a_service_works_while_the_sensor_is_joined_to_a_server(RecoveryProtocol protocol)
    {
        var ring = Network("s1-s2 s2-s3 s3-s4 s4-s1 a-s1 c1-s2 c2-s3", Message("f", "a", "control"), Message("g", "control", "a")) with
        {
            Recovery = [By(protocol) with { Nodes = ["s1", "s2", "s3", "s4"] }],
            Services = [new("control", ["c1", "c2"])],
        };
        var study = await Run(ring.FailureStates(upTo: 2, simulateAll: true));
        Assert.Equal("s1, c1 + c2, c1 + s3, c2 + s2, s2 + s3, s2 + s4, s2 + s3-s4, s2 + s4-s1, s3 + s1-s2, s4 + s1-s2, s1-s2 + s3-s4, "
            + "s1-s2 + s4-s1", string.Join(", ", study.CutSets));
        Assert.All(study.WorstStates(Cancel).Take(2), worst => Assert.True(worst.Bound >= worst.Delay, $"{worst}"));
    }

    [Fact]
    public async Task A_replicated_flow_fails_only_with_a_part_of_each_path()
    {
        var study = await Run(Network("a-s1 a-s2 s1-b s2-b", Message("f", "a", "b") with { Paths = FlowPaths.Disjoint }).FailureStates(2));
        AssertUnavailability(Q * Q, study);
    }

    [Fact]
    public async Task A_common_cause_is_one_more_part()
    {
        FailurePart power = new() { Name = "power", Group = ["c1", "c2", "c3-s2"], Rate = new FailureRate(1e-5) };
        var study =
            await Run((Parallel with { Failures = Rated with { Parts = Parallel.Failures!.Parts.Add(power) } }).FailureStates(upTo: 4));
        Assert.Equal(["power"], study.SinglePointsOfFailure);
        AssertUnavailability(1 - ((1 - (Q * Q * Q)) / 1.0001), study);
    }

    [Fact]
    public async Task Down_to_a_probability_covers_just_the_states_that_reach_it()
    {
        var net = Parallel with
        {
            Failures =
            Rated with { Parts = Parallel.Failures!.Parts.SetItem(2, new() { Node = "c3", Rate = new(1e-6) }) }
        };
        var study = await Run(net.FailureStates(downTo: 5e-6));
        Assert.Equal(["intact", "c1", "c2", "c3", "c1 + c2"], study.States.Select(state => state.Name));
        Assert.Equal(1, study.States.Sum(state => state.Probability)!.Value + study.Unavailability!.High, 14);
    }

    [Fact]
    public async Task Delays_are_weighted_by_probability_and_the_worst_state_is_named()
    {
        var study = await Run(Parallel.FailureStates(upTo: 3));
        var delays = study.Delays("f");
        // The far server serves while both others are down, over three links in place of two.
        Assert.Equal([2, 3], delays.Histogram.Select(range => Math.Round(range.To.TotalMicroseconds)));
        Assert.Equal(Q * Q * P, delays.Histogram[1].Share, 14);
        Assert.Equal(Q * Q * Q, delays.Lost, 14);
        Assert.Equal(3, delays.Percentile(99.999)!.Value.TotalMicroseconds, 1);
        var worst = study.WorstStates(Cancel)["f"];
        Assert.Equal(("c1 + c2", 3.Microseconds(), "c1 + c2", 1), (worst.State, worst.Delay, worst.BoundState, worst.Misses));
        Assert.True(worst.Bound >= worst.Delay);
    }

    [Fact]
    public async Task A_state_that_touches_no_traffic_is_not_simulated_and_says_so()
    {
        var study = await Run(Network("a-s1 b-s1 s1-s2", Message("f", "a", "b")).FailureStates(upTo: 1));
        Assert.Equal([null, "disconnected", "same as intact", "same as intact"], study.States.Select(state => state.Skipped));
        Assert.Contains("1 of the states were simulated", study.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_too_short_for_a_flow_gives_no_verdict_and_a_warning()
    {
        var study = await Run((Series with { Flows = [Series.Flows[0] with { Offset = 1.Seconds() }] }).FailureStates(upTo: 3));
        Assert.Null(study["intact"].MeetsDeadlines);
        Assert.Equal(1 - (P * P * P), study.Unavailability!.Low, 12);
        Assert.Equal(1, study.Unavailability.High, 12);
        Assert.Contains("no message of f was due", study.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_rates_there_are_cut_sets_and_no_probabilities()
    {
        var study = await Run((Series with { Failures = null }).FailureStates(upTo: null));
        Assert.Equal((7, 3), (study.States.Count, study.CutSets.Count));
        Assert.Null(study.Unavailability);
        Assert.Null(study.States[0].Probability);
        Assert.Equal(7, (Series with { Failures = null }).FailureStates().Count);
    }

    [Fact]
    public void Too_many_states_are_refused_with_the_count_and_a_smaller_choice()
    {
        var line = Network(string.Join(' ', Enumerable.Range(1, 50).Select(n => $"s{n}-s{(n % 50) + 1}")), Message("f", "s1", "s2"));
        Assert.Equal("100 parts, up to 3 at once, make 166,751 states, and this study may have 100,000. "
            + "Give up-to 2, which makes 5,051, or a down-to, or fewer parts.",
            Assert.Throws<InputException>(() => line.FailureStates(3)).Message);
        Assert.EndsWith("Give down-to 1e-6, which makes 5,051.",
            Assert.Throws<InputException>(() => line.FailureStates(downTo: 1e-30)).Message, StringComparison.Ordinal);
    }

    /// <summary>Gigabit links such as "a-s1". A name that starts with s is a switch.</summary>
    private static Scenario Network(string links, params Flow[] flows) => new("net")
    {
        Duration = 5.Milliseconds(),
        Nodes = [.. links.Split(' ', '-').Distinct().Select(name => name[0] == 's' ? new Switch(name) : new Node(name))],
        Links = [.. links.Split(' ').Select(link => new Link(link.Split('-')[0], link.Split('-')[1], 1.Gbps()))],
        Flows = [.. flows],
        Failures = Rated,
    };

    /// <summary>It takes 1 µs on each link.</summary>
    private static Flow Message(string name, string from, string to) =>
        new(name, from, to) { Frame = 117.Bytes(), Period = 1.Milliseconds(), Offset = 500.Microseconds(), Deadline = 100.Microseconds() };

    private static Recovery By(RecoveryProtocol protocol) =>
        new(protocol) { After = protocol == RecoveryProtocol.Reroute ? 1.Seconds() : null };

    private static Task<FailureStudy> Run(StateSpace states) => states.RunAsync(cancellation: Cancel);

    private static void AssertUnavailability(double expected, FailureStudy study)
    {
        Assert.Equal(1, study.Unavailability!.Low / expected, 10);
        Assert.Equal(study.Unavailability.Low, study.Unavailability.High);
    }
}
