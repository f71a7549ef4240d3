using static TrainNetLab.Wayside.Tests.TwoNetworks;

namespace TrainNetLab.Wayside.Tests;

public sealed class SafetyScenarioTests
{
    public static TheoryData<string> Protocols =>
    [
        "protocol: rssp1", "protocol: rssp1, two-way: true", "protocol: sdt", "protocol: sdt, two-way: true", "protocol: rssp2",
        "protocol: rssp2, service-class: d", "protocol: rssp2, delay-defence: execution-cycles",
    ];

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task On_two_networks_only_the_loss_of_both_is_a_cut_set(string protocol)
    {
        var net = With($"{protocol}, paths: disjoint") with { Duration = 1.Seconds() };
        var study = await net.FailureStates(upTo: 2).RunAsync(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(["a", "b"], Assert.Single(study.CutSets).Parts);
        Assert.Equal([true, true, true, false], study.States.Select(state => state.MeetsDeadlines));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task A_cut_of_the_only_path_is_one_false_trip_within_the_time_out_and_then_a_recovery(string protocol)
    {
        var result = await Result(protocol, Outage.Of("a", 2.1.Seconds(), lasts: 3.Seconds()));
        Assert.All(result.BothWays, way =>
        {
            Assert.Equal((4, 4, 0), (way.Trips, way.FalseTrips, way.Undetected));
            Assert.Equal(4, way.Runs.Sum(run => run.Recoveries));
            Assert.InRange(way.OldestData!.Value.TotalSeconds, 0.9, 1.401);
        });
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task A_trip_that_a_failed_end_explains_is_not_false_and_the_connection_returns_with_it(string protocol)
    {
        var result = await Result(protocol, Outage.Of("x", 2.Seconds(), 2.Seconds()), Outage.Of("y", 6.Seconds(), 1.5.Seconds()));
        Assert.All(result.BothWays, way =>
            Assert.Equal((8, 0, 0, true), (way.Trips, way.FalseTrips, way.Undetected, way.Runs.All(r => r.EndsLive))));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task After_any_run_of_outages_the_connection_is_live_again_and_was_never_misled(string protocol)
    {
        var faults = from node in "a a a b b b x y".Split(' ').Index()
                     select Outage.Of(node.Item, lasts: (0.05 + (0.3 * (node.Index % 5))).Seconds()) with { Within = 4.Seconds() };
        var result = (await Run(With($"{protocol}, paths: disjoint", [.. faults]), replications: 100)).Connection("c");
        Assert.All(result.BothWays, way =>
            Assert.Equal((true, 0, 100), (way.Trips > 50, way.Undetected, way.Runs.Count(run => run.EndsLive))));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task Clocks_may_drift_for_longer_than_it_takes_them_to_part_by_a_time_out(string protocol)
    {
        var net = With($"{protocol}, cycle: 20 ms, timeout: 100 ms, data: 8 B, drift: 900 ppm") with { Duration = 120.Seconds() };
        Assert.True((await Run(net)).MeetsDeadlines);
    }

    [Theory]
    [InlineData("rssp1")]
    [InlineData("sdt")]
    public async Task A_standby_sender_takes_over_and_back_without_a_trip_unless_it_is_slower_than_the_time_out(string protocol)
    {
        Outage[] faults = [Outage.Of("x", 1.05.Seconds(), lasts: 3.Seconds()), Outage.Of("x2", 8.05.Seconds())];
        var quick = await Result($"protocol: {protocol}, from-standby: x2", faults);
        var slow = await Result($"protocol: {protocol}, from-standby: x2, switch-over: 1.3 s", faults);
        Assert.Equal((8, 0, 0, 100), (quick.SwitchOvers, quick.Trips, quick.Undetected, quick.Availability.Mean));
        Assert.Equal((8, 8, 0, 0), (slow.SwitchOvers, slow.Trips, slow.FalseTrips, slow.Undetected));
    }

    [Fact]
    public async Task Both_ends_of_a_two_way_connection_can_have_a_standby()
    {
        const string Duplex = "protocol: rssp1, two-way: true, from-standby: x2, to-standby: y2";
        var result = await Result(Duplex, Outage.Of("x", 3.05.Seconds()), Outage.Of("y", 6.05.Seconds()));
        Assert.All(result.BothWays, way => Assert.Equal((4, true), (way.Trips, way.LongestSafe <= 600.1.Milliseconds())));
        var frames = result.Trace.Messages.Select(message =>
            (message.From, Frame: Rssp1Frame.Decode(message.Bytes.Span).Frame as RsdFrame));
        Assert.Equal(
            [(true, true), (true, false)],
            frames.Where(one => one is { From: "x2", Frame: not null }).Select(one => (one.Frame!.IsSystemB, one.Frame.IsStandby))
                .Distinct());

        var states = await (With($"{Duplex}, paths: disjoint") with { Duration = 1.Seconds() }).FailureStates(upTo: 2)
            .RunAsync(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(["a b", "x x2", "y y2"], states.CutSets.Select(cut => string.Join(' ', cut.Parts)).Order());
    }

    /// <summary>
    /// A frame of 64 B of data has 46 B of Ethernet, IP and UDP, and 22 B of RSSP-1, or 40 B of TRDP and 16 B of SDTv2.
    /// </summary>
    [Theory]
    [InlineData("protocol: sdt", 166)]
    [InlineData("protocol: sdt, paths: disjoint", 2 * (166 + 6))]
    [InlineData("protocol: rssp1", 132 + ((66 + 71) / 50.0))]
    public async Task The_bytes_spent_are_those_of_the_frames(string connection, double bytes) =>
        Assert.Equal(bytes, (await Result(connection)).BytesPerMessage, 1e-9);

    [Fact]
    public async Task The_bytes_of_tcp_are_those_that_the_links_carried()
    {
        var result = await Run(With("protocol: rssp2, paths: disjoint"));
        double carried = result.Links.Where(link => link.From is "x" or "y").Sum(link => link.Mbps) * 1e6 / 8 * 10;
        Assert.Equal(carried, result.Connection("c").BytesPerMessage * 100, tolerance: 200);
    }

    [Fact]
    public async Task Data_that_is_older_than_the_time_out_fails_the_run_though_the_output_stays_live()
    {
        var net = With("protocol: rssp1");
        var flood = new Flow("flood", "x", "y") { Frame = 9000.Bytes(), Period = 600.Microseconds() };
        var result = await Run(net with { Flows = [flood] });
        Assert.Equal((false, 0), (result.MeetsDeadlines, result.Connection("c").Trips));
        Assert.Contains(result.Warnings, warning => warning.Contains("used wrong or late data"));
    }

    [Fact]
    public async Task A_connection_runs_on_the_nodes_that_a_formation_adds()
    {
        var train = Scenario.Parse("{ format: 1, duration: 100 ms, formation: {} }");
        var ends = train.Plan.Routes.First(route => route.Flow.Trdp is not null).Flow;
        var result = await Run(train with
        {
            Safety = [new SafetyConnection("c", SafetyProtocol.Sdt, ends.From, ends.To[0]) { Cycle = 10.Milliseconds(), Priority = 5 }],
        });
        Assert.Equal((100, 10), (result.Connection("c").Availability.Mean, result.Connection("c").Trace.Messages.Count));
    }

    [Fact]
    public async Task A_run_that_shows_nothing_says_so()
    {
        var dead = await Run(With("protocol: rssp2", Outage.Of("a")));
        Assert.Equal((false, 0), (dead.MeetsDeadlines, dead.Connection("c").Availability.Mean));
        Assert.Contains(dead.Warnings, warning => warning.Contains("accepted no data"));
        Assert.Equal("not measured", $"{dead.Connection("c").FalseTripRate}");
        Assert.Contains((await Run(With("protocol: rssp1", Outage.Of("a", 9.1.Seconds())))).Warnings, w =>
            w.Contains("before its time-out"));
    }

    [Fact]
    public async Task A_scenario_survives_yaml_and_the_store_and_its_frames_have_bounds()
    {
        var net = With("protocol: rssp1, paths: [[x, a, y], [x, b, y]], two-way: true, drift: 50 ppm, strict: true, priority: 6");
        var result = await Run(net);
        var stored = (Scenario)new ExperimentCatalog(typeof(Scenario).Assembly).Unpack(ExperimentCatalog.Pack(net));
        Assert.Equal(result.Fingerprint, (await Run(stored)).Fingerprint);
        Assert.Equal(result.Fingerprint, (await Run(Scenario.Parse(net.ToYaml()))).Fingerprint);
        var bounds = net.Bounds(TestContext.Current.CancellationToken);
        Assert.InRange(bounds["c data"].Delay!.Value.TotalMicroseconds, result["c data"].Delay!.Max.TotalMicroseconds, 100);
    }

    [Theory]
    [InlineData("protocol: rssp3", "Did you mean")]
    [InlineData("protocol: rssp2, from-standby: x2", "only for RSSP-1 and SDTv2")]
    [InlineData("protocol: rssp1, from-standby: z", "names the node \"z\"")]
    [InlineData("protocol: rssp1, to-standby: x", "at two of its ends")]
    [InlineData("protocol: sdt, timeout: 300 ms", "Give at least 400 ms")]
    [InlineData("protocol: sdt, data: 1 kB", "Give at most 984 B")]
    [InlineData("protocol: rssp1, cycle: 0 s", "Give at least 100")]
    [InlineData("protocol: rssp1, timeout: 30 d, cycle: 100 us", "Give at most 100 ms")]
    [InlineData("protocol: rssp2, paths: [[x, y]]", "which no link joins")]
    public void A_mistake_is_reported_at_the_connection_s_line(string connection, string cure)
    {
        var problem = Assert.Throws<InputException>(() => With(connection)).Problems[0];
        Assert.Contains(cure, problem.Message);
        Assert.Equal(14, problem.Line);
    }
}
